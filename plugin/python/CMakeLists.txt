# FreeCAD uses Debian's own Python, which may not be the first on PATH.
find_program(Python_EXECUTABLE python3 HINTS /usr/bin REQUIRED)
find_package(Python 3.9 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)

set(package ${PROJECT_BINARY_DIR}/python/roadlint)
pybind11_add_module(roadlint_python NO_EXTRAS module.cpp)
target_link_libraries(roadlint_python PRIVATE roadlint_speech roadlint::roadlint)
set_target_properties(roadlint_python PROPERTIES
  OUTPUT_NAME _core
  LIBRARY_OUTPUT_DIRECTORY ${package}
  ROADLINT_PYTHON_VERSION ${Python_VERSION_MAJOR}.${Python_VERSION_MINOR})
# With the library in it, the built package can be copied anywhere, as into a plugin's folder. The
# old copy is removed first, as a running program may have it mapped.
set(library ${package}/$<TARGET_SONAME_FILE_NAME:roadlint_shared>)
add_custom_command(TARGET roadlint_python POST_BUILD
  COMMAND ${CMAKE_COMMAND} -E rm -f ${library}
  COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:roadlint_shared> ${library}
  VERBATIM)
foreach(file __init__.py _columns.py cluster.py _core.pyi py.typed)
  configure_file(roadlint/${file} ${package}/${file} COPYONLY)
endforeach()
