# FreeCAD uses Debian's own Python, which may not be the first on PATH.
find_program(Python_EXECUTABLE python3 HINTS /usr/bin REQUIRED)
find_package(Python 3.9 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)

set(package ${PROJECT_BINARY_DIR}/python/roadlint)
pybind11_add_module(roadlint_python NO_EXTRAS module.cpp)
target_link_libraries(roadlint_python PRIVATE roadlint_speech)
# The host may have loaded other versions of our libraries' templates: export none of ours.
target_link_options(roadlint_python PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(roadlint_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})
foreach(file __init__.py cluster.py _core.pyi py.typed)
  configure_file(roadlint/${file} ${package}/${file} COPYONLY)
endforeach()
