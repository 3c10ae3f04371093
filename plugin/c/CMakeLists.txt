add_library(roadlint_c SHARED context.cpp exchange.cpp)
target_include_directories(roadlint_c PUBLIC include)
target_link_libraries(roadlint_c PRIVATE roadlint_speech nlohmann_json::nlohmann_json)
# The host may have loaded other versions of our libraries' templates: export the C functions alone.
target_link_options(roadlint_c PRIVATE
  LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map LINKER:--no-undefined)
set_target_properties(roadlint_c PROPERTIES
  OUTPUT_NAME roadlint
  SOVERSION 1
  LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_executable(roadlint_c_example example.c)
target_link_libraries(roadlint_c_example PRIVATE roadlint_c)
set_target_properties(roadlint_c_example PROPERTIES
  C_STANDARD 99
  C_EXTENSIONS OFF
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
