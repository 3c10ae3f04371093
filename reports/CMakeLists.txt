roadlint_layer(reports)
target_link_libraries(roadlint_reports
  PUBLIC roadlint_checks
  PRIVATE nlohmann_json::nlohmann_json pugixml::pugixml)
file(GLOB_RECURSE assets CONFIGURE_DEPENDS *.css *.js)
foreach(asset IN LISTS assets)
  roadlint_embed(roadlint_reports ${asset})
endforeach()

find_library(XLSXWRITER_LIBRARY xlsxwriter REQUIRED)
target_link_libraries(roadlint_reports PRIVATE ${XLSXWRITER_LIBRARY})

find_package(PkgConfig REQUIRED)
pkg_check_modules(PANGO REQUIRED pangocairo cairo-pdf gobject-2.0)
target_link_libraries(roadlint_reports PRIVATE ${PANGO_LINK_LIBRARIES})
list(TRANSFORM PANGO_INCLUDE_DIRS PREPEND -isystem)
set_source_files_properties(pdf/page.cpp pdf/type.cpp PROPERTIES COMPILE_OPTIONS "${PANGO_INCLUDE_DIRS}")

find_package(GDAL 3.6 REQUIRED)
target_link_libraries(roadlint_reports PRIVATE GDAL::GDAL)

roadlint_link_open_cascade(roadlint_reports TKSTEP TKSTEPBase TKXSBase TKBRep TKG3d TKMath TKernel)
