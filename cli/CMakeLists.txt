find_package(CLI11 REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(roadlint_cli ${sources})
target_link_libraries(roadlint_cli PRIVATE roadlint_speech $<LINK_ONLY:roadlint_shared> CLI11::CLI11)
set_target_properties(roadlint_cli PROPERTIES
  OUTPUT_NAME roadlint
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
