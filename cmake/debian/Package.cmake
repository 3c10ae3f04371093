# The Debian package, which holds all that Install.cmake lays out. `./setup package` builds it.
set(ROADLINT_PACKAGE_MAINTAINER "The roadlint project <maintainer@roadlint.invalid>" CACHE STRING
  "The Maintainer of the Debian package, which must have one")

set(CPACK_GENERATOR DEB)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "${ROADLINT_PACKAGE_MAINTAINER}")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "road-design consistency checker")
set(CPACK_PACKAGE_DESCRIPTION [[
roadlint checks a road's plan, profile, cross-section and sight distances
against Italy's D.M. 5/11/2001 or AASHTO's Green Book, predicts speeds and
crashes, and writes a report to sign. It reads LandXML, IFC, OpenDRIVE, CAD
and GIS files.

This package holds the program, its C and C++ library, the Python module, a
FreeCAD workbench and a QGIS plugin.]])
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
  OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_COMPRESSION_TYPE gzip)

# dpkg-shlibdeps finds the libraries. It cannot see fonts, data or the Python that the module fits.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(list ${PROJECT_SOURCE_DIR}/cmake/packages/build.txt)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${list})
file(STRINGS ${list} fonts REGEX "^fonts-")
get_target_property(python roadlint_python ROADLINT_PYTHON_VERSION)
string(REGEX MATCH "[0-9]+$" minor ${python})
math(EXPR next "${minor} + 1")
set(depends ${fonts} gdal-data proj-data "python3 (>= ${python}~)" "python3 (<< 3.${next})" python3-numpy)
list(JOIN depends ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "freecad, qgis, python3-distributed, python3-pandas")

set(built ${PROJECT_BINARY_DIR}/debian)
get_target_property(soversion roadlint_shared SOVERSION)
file(WRITE ${built}/shlibs "libroadlint ${soversion} roadlint (>= ${PROJECT_VERSION})\n")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${built}/shlibs
  ${CMAKE_CURRENT_LIST_DIR}/postinst ${CMAKE_CURRENT_LIST_DIR}/prerm ${CMAKE_CURRENT_LIST_DIR}/triggers)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)

# Debian wants a changelog. The history is in git, so this one only names the release.
string(TIMESTAMP now "%a, %d %b %Y %H:%M:%S +0000" UTC)
file(WRITE ${built}/changelog "roadlint (${PROJECT_VERSION}) unstable; urgency=medium\n\n"
  "  * Release ${PROJECT_VERSION}, built from source.\n\n -- ${ROADLINT_PACKAGE_MAINTAINER}  ${now}\n")
execute_process(COMMAND gzip -9nf ${built}/changelog COMMAND_ERROR_IS_FATAL ANY)
install(FILES ${built}/changelog.gz TYPE DOC)

include(CPack)
