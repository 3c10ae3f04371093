# The public API. Hosts see only include/; the layers below are linked privately.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(roadlint STATIC ${sources})
add_library(roadlint::roadlint ALIAS roadlint)
target_include_directories(roadlint PUBLIC include)
target_link_libraries(roadlint PRIVATE roadlint_importers roadlint_reports)
find_package(cereal REQUIRED)
target_link_libraries(roadlint PRIVATE Boost::headers cereal::cereal)
set_source_files_properties(roadlint.cpp PROPERTIES COMPILE_DEFINITIONS ROADLINT_VERSION="${PROJECT_VERSION}")

# For the hosts in this repository: these headers, and none of their neighbours.
add_library(roadlint_speech INTERFACE)
set(speech ${CMAKE_CURRENT_BINARY_DIR}/speech)
file(MAKE_DIRECTORY ${speech})
foreach(header speech.h output_warnings.h diff_options.h fleet.h)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${header} ${speech}/${header} SYMBOLIC)
endforeach()
target_include_directories(roadlint_speech INTERFACE ${speech})
target_link_libraries(roadlint_speech INTERFACE roadlint::roadlint roadlint_geometry)

add_subdirectory(c)
if(ROADLINT_PYTHON_MODULE)
  add_subdirectory(python)
endif()
