set(ROADLINT_SANITIZE "" CACHE STRING "Clang's sanitizers to build with, such as address,undefined")

if(ROADLINT_SANITIZE)
  add_compile_options(-fsanitize=${ROADLINT_SANITIZE} -fno-sanitize-recover=all)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${ROADLINT_SANITIZE})
endif()

if(ROADLINT_SANITIZE MATCHES address)
  # Python is not instrumented, so it must preload the runtime, which must then be shared.
  execute_process(
    COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libclang_rt.asan-${CMAKE_SYSTEM_PROCESSOR}.so
    OUTPUT_VARIABLE ROADLINT_SANITIZER_RUNTIME OUTPUT_STRIP_TRAILING_WHITESPACE)
  cmake_path(GET ROADLINT_SANITIZER_RUNTIME PARENT_PATH runtime_folder)
  add_link_options(-shared-libsan LINKER:-rpath,${runtime_folder})
endif()
