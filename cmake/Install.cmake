# What `cmake --install` lays out. The tree can be moved to another prefix.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(ROADLINT_INSTALL_PYTHONDIR lib/python3/dist-packages CACHE STRING
  "Where the Python module is installed, relative to the prefix")

# One search path serves the build and the installation. A path that CMake rewrites on installing is
# padded with colons until then, and the loader takes an empty entry for the current folder.
function(roadlint_find_library_from target folder)
  cmake_path(ABSOLUTE_PATH folder BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX})
  cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_LIBDIR BASE_DIRECTORY ${folder} OUTPUT_VARIABLE way)
  set_target_properties(${target} PROPERTIES
    BUILD_WITH_INSTALL_RPATH ON
    INSTALL_RPATH_USE_LINK_PATH ON
    INSTALL_RPATH "$ORIGIN;$ORIGIN/${way}")
endfunction()

roadlint_find_library_from(roadlint_cli ${CMAKE_INSTALL_BINDIR})
install(TARGETS roadlint_cli)

set_target_properties(roadlint_shared PROPERTIES
  BUILD_WITH_INSTALL_RPATH ON
  INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS roadlint_shared EXPORT roadlint INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES plugin/c/include/roadlint.h TYPE INCLUDE)
install(FILES plugin/include/roadlint/roadlint.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/roadlint)
set(config ${CMAKE_INSTALL_LIBDIR}/cmake/roadlint)
install(EXPORT roadlint NAMESPACE roadlint:: FILE roadlintConfig.cmake DESTINATION ${config})
write_basic_package_version_file(roadlintConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/roadlintConfigVersion.cmake DESTINATION ${config})

set(data ${CMAKE_INSTALL_DATADIR})
set(help ${PROJECT_BINARY_DIR}/cli)
install(FILES ${help}/roadlint.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${help}/roadlint.it.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/it/man1 RENAME roadlint.1.gz)
install(FILES ${help}/roadlint.bash DESTINATION ${data}/bash-completion/completions RENAME roadlint)
install(FILES ${help}/roadlint.zsh DESTINATION ${data}/zsh/vendor-completions RENAME _roadlint)
install(FILES ${help}/roadlint.fish DESTINATION ${data}/fish/vendor_completions.d)

install(DIRECTORY samples schemas DESTINATION ${data}/roadlint
  PATTERN *.py EXCLUDE PATTERN __pycache__ EXCLUDE)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
# The manual's links expect these beside it.
foreach(folder samples schemas)
  file(RELATIVE_PATH way ${CMAKE_INSTALL_FULL_DOCDIR} ${CMAKE_INSTALL_FULL_DATADIR}/roadlint/${folder})
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/links)
  file(CREATE_LINK ${way} ${PROJECT_BINARY_DIR}/links/${folder} SYMBOLIC)
  install(FILES ${PROJECT_BINARY_DIR}/links/${folder} TYPE DOC)
endforeach()
# And these, which are the data that it describes and the C API.
file(GLOB packs RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS checks/packs/*.json)
foreach(file ${packs} checks/avoidance/coefficients.json checks/screening/score.json
             importers/gis/mapping.json plugin/c/example.c plugin/c/include/roadlint.h)
  cmake_path(GET file PARENT_PATH folder)
  install(FILES ${file} DESTINATION ${CMAKE_INSTALL_DOCDIR}/${folder})
endforeach()
# These libraries are all headers, so their code is in our binaries, and their notices go with it.
foreach(package libcereal-dev libcli11-dev libeigen3-dev libfast-float-dev libprotozero-dev
                nlohmann-json3-dev pybind11-dev)
  install(FILES /usr/share/doc/${package}/copyright OPTIONAL
    DESTINATION ${CMAKE_INSTALL_DOCDIR}/third-party RENAME ${package}.txt)
endforeach()

if(ROADLINT_PYTHON_MODULE)
  set(module ${ROADLINT_INSTALL_PYTHONDIR}/roadlint)
  roadlint_find_library_from(roadlint_python ${module})
  install(TARGETS roadlint_python DESTINATION ${module})
  install(DIRECTORY plugin/python/roadlint/ DESTINATION ${module} PATTERN __pycache__ EXCLUDE)

  install(DIRECTORY plugin/freecad/ DESTINATION ${data}/freecad/Mod/roadlint
    PATTERN install EXCLUDE PATTERN __pycache__ EXCLUDE)
  install(FILES LICENSE DESTINATION ${data}/freecad/Mod/roadlint)  # package.xml names it

  install(DIRECTORY plugin/qgis/roadlint_qgis DESTINATION ${data}/qgis/python/plugins
    PATTERN __pycache__ EXCLUDE)
  install(FILES plugin/freecad/roadlint_freecad/icons/roadlint.svg
    DESTINATION ${data}/qgis/python/plugins/roadlint_qgis)

  include(cmake/debian/Package.cmake)
endif()
