find_package(GTest REQUIRED)
include(GoogleTest)

file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(roadlint_test_support STATIC ${support})
target_include_directories(roadlint_test_support PUBLIC .)
target_link_libraries(roadlint_test_support PUBLIC roadlint_importers roadlint_reports)
target_compile_definitions(roadlint_test_support PRIVATE ROADLINT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

file(GLOB_RECURSE tests CONFIGURE_DEPENDS *_test.cpp)
add_executable(roadlint_tests ${tests})
target_link_libraries(roadlint_tests
  PRIVATE roadlint_test_support Boost::headers GTest::gmock GTest::gtest_main)
# Optimising GoogleTest's macros doubles their compile time and tests nothing more.
target_compile_options(roadlint_tests PRIVATE -O0)
gtest_discover_tests(roadlint_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)

# Debian's own Python has the test packages; another may come first on PATH.
find_program(ROADLINT_PYTHON python3 HINTS /usr/bin REQUIRED)
file(GLOB_RECURSE scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.py)
set(environment LANGUAGE=en ROADLINT=$<TARGET_FILE:roadlint_cli> PYTHONPATH=${PROJECT_BINARY_DIR}/python
  ${ROADLINT_SANITIZED_ENVIRONMENT})
foreach(script IN LISTS scripts)
  add_test(NAME ${script}
           COMMAND ${ROADLINT_PYTHON} -B -m pytest -q -rs -p no:cacheprovider ${script}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${script} PROPERTIES ENVIRONMENT "${environment}")
endforeach()

find_package(benchmark REQUIRED)
file(GLOB benchmarks CONFIGURE_DEPENDS bench/*_bench.cpp)
add_executable(roadlint_bench ${benchmarks})
target_link_libraries(roadlint_bench
  PRIVATE roadlint_test_support pugixml::pugixml benchmark::benchmark_main)

add_subdirectory(fuzz)
