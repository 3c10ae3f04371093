set(ROADLINT_SANITIZE "" CACHE STRING "Clang's sanitizers to build with: address,undefined or thread")
if(NOT ROADLINT_SANITIZE)
  return()
endif()

add_compile_options(-fsanitize=${ROADLINT_SANITIZE} -fno-sanitize-recover=all)
add_compile_definitions(_GLIBCXX_ASSERTIONS)

# Python is not instrumented, so it must preload the runtime, which must then be shared.
string(SUBSTRING ${ROADLINT_SANITIZE} 0 1 initial)
execute_process(
  COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libclang_rt.${initial}san-${CMAKE_SYSTEM_PROCESSOR}.so
  OUTPUT_VARIABLE runtime OUTPUT_STRIP_TRAILING_WHITESPACE)
cmake_path(GET runtime PARENT_PATH runtime_folder)
add_link_options(-fsanitize=${ROADLINT_SANITIZE} -shared-libsan LINKER:-rpath,${runtime_folder})

# Python frees nothing at exit. The sanitizers' own exit status, 1, would read as "a rule failed".
set(ROADLINT_SANITIZED_ENVIRONMENT ROADLINT_SANITIZED=1 LD_PRELOAD=${runtime}:libstdc++.so.6
  ASAN_OPTIONS=detect_leaks=0:exitcode=66 UBSAN_OPTIONS=print_stacktrace=1:exitcode=66
  TSAN_OPTIONS=suppressions=${PROJECT_SOURCE_DIR}/tests/thread_suppressions.txt)
