find_package(CLI11 REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/main.cpp)
add_library(roadlint_commands OBJECT ${sources})
target_link_libraries(roadlint_commands PUBLIC roadlint_speech roadlint::roadlint PRIVATE CLI11::CLI11)

add_executable(roadlint_cli main.cpp)
target_link_libraries(roadlint_cli PRIVATE roadlint_commands)
set_target_properties(roadlint_cli PROPERTIES
  OUTPUT_NAME roadlint
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The man pages and completions are written from the parser itself, so that they cannot drift.
add_executable(roadlint_help_writer EXCLUDE_FROM_ALL help/main.cpp help/completion.cpp help/man_page.cpp)
target_include_directories(roadlint_help_writer PRIVATE .)
target_link_libraries(roadlint_help_writer PRIVATE roadlint_commands nlohmann_json::nlohmann_json)
set(help roadlint.1.gz roadlint.it.1.gz roadlint.bash roadlint.zsh roadlint.fish)
add_custom_command(OUTPUT ${help}
  COMMAND roadlint_help_writer
  COMMAND gzip -9nf roadlint.1 roadlint.it.1
  DEPENDS roadlint_help_writer
  VERBATIM)
add_custom_target(roadlint_help ALL DEPENDS ${help})
