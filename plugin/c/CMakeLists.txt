add_library(roadlint_c OBJECT context.cpp exchange.cpp)
target_include_directories(roadlint_c PRIVATE include)
target_link_libraries(roadlint_c PRIVATE roadlint_speech nlohmann_json::nlohmann_json)

add_executable(roadlint_c_example example.c)
target_link_libraries(roadlint_c_example PRIVATE roadlint::roadlint)
set_target_properties(roadlint_c_example PROPERTIES
  C_STANDARD 99
  C_EXTENSIONS OFF
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
