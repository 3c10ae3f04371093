# Compiled in every test build, so that it keeps in step with the readers.
add_library(roadlint_fuzz_targets OBJECT targets.cpp mutator.cpp)
target_link_libraries(roadlint_fuzz_targets PUBLIC roadlint roadlint_importers ${ZIP_LIBRARY})
if(NOT ROADLINT_SANITIZE MATCHES address)
  return()
endif()

add_executable(roadlint_fuzz)
target_link_libraries(roadlint_fuzz PRIVATE roadlint_fuzz_targets)
target_link_options(roadlint_fuzz PRIVATE -fsanitize=fuzzer -static-libsan)

# libFuzzer steers by the branches of the parsers alone: the geometry behind them would slow it.
target_compile_options(roadlint_importers PRIVATE -fsanitize=fuzzer-no-link)
function(steer_by target)
  list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/)
  set_property(SOURCE ${ARGN} TARGET_DIRECTORY ${target}
    APPEND PROPERTY COMPILE_OPTIONS -fsanitize=fuzzer-no-link)
endfunction()
steer_by(roadlint_geometry geometry/data_node.cpp geometry/json_syntax.cpp)
steer_by(roadlint_checks checks/pack.cpp checks/lookup_table.cpp)
steer_by(roadlint plugin/options/request.cpp plugin/options/project_parts.cpp
  plugin/options/option_value.cpp plugin/commands/avoid_scenario.cpp)
