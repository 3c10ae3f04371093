# The public API. Hosts see only include/; the layers below are linked privately.
file(GLOB sources CONFIGURE_DEPENDS *.cpp commands/*.cpp options/*.cpp output/*.cpp parts/*.cpp)
add_library(roadlint STATIC ${sources})
target_include_directories(roadlint PUBLIC include PRIVATE . host)
target_link_libraries(roadlint PRIVATE roadlint_importers roadlint_reports)
find_package(cereal REQUIRED)
target_link_libraries(roadlint PRIVATE Boost::headers cereal::cereal)
set_source_files_properties(version.cpp PROPERTIES COMPILE_DEFINITIONS ROADLINT_VERSION="${PROJECT_VERSION}")

# For the hosts in this repository. These headers are not installed.
add_library(roadlint_speech INTERFACE)
file(GLOB host_headers CONFIGURE_DEPENDS host/*.h)
target_include_directories(roadlint_speech INTERFACE host include
  $<TARGET_PROPERTY:roadlint_geometry,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(roadlint_speech INTERFACE fmt::fmt)

# libroadlint.so, which every host links.
add_library(roadlint_shared SHARED $<TARGET_OBJECTS:roadlint>)
add_library(roadlint::roadlint ALIAS roadlint_shared)
target_include_directories(roadlint_shared INTERFACE
  "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include;${CMAKE_CURRENT_SOURCE_DIR}/c/include>")
target_compile_features(roadlint_shared INTERFACE cxx_std_17)
target_link_libraries(roadlint_shared PRIVATE roadlint_c roadlint)
set_target_properties(roadlint_shared PROPERTIES
  OUTPUT_NAME roadlint
  EXPORT_NAME roadlint
  SOVERSION 1
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
roadlint_export(roadlint_shared
  PUBLIC include/roadlint/roadlint.h
  PRIVATE ${host_headers} ../geometry/language.h ../geometry/diagnostics.h)
if(NOT ROADLINT_SANITIZE)  # whose runtime may come with the program
  target_link_options(roadlint_shared PRIVATE LINKER:--no-undefined)
endif()

add_subdirectory(c)
if(ROADLINT_PYTHON_MODULE)
  add_subdirectory(python)
endif()
