roadlint_layer(importers)
target_link_libraries(roadlint_importers PUBLIC roadlint_geometry PRIVATE pugixml::pugixml)

find_library(ZIP_LIBRARY zip REQUIRED)
target_link_libraries(roadlint_importers PRIVATE ${ZIP_LIBRARY})

find_library(NETTLE_LIBRARY nettle REQUIRED)
target_link_libraries(roadlint_importers PRIVATE ${NETTLE_LIBRARY})

find_package(GDAL 3.6 REQUIRED)
target_link_libraries(roadlint_importers PRIVATE GDAL::GDAL)

roadlint_link_open_cascade(roadlint_importers
  TKIGES TKSTEP TKSTEPBase TKXSBase TKMesh TKBRep TKG3d TKMath TKernel)

find_path(PROTOZERO_INCLUDE_DIR protozero/pbf_reader.hpp REQUIRED)
target_include_directories(roadlint_importers SYSTEM PRIVATE ${PROTOZERO_INCLUDE_DIR})
roadlint_embed(roadlint_importers gis/mapping.json)

find_path(FAST_FLOAT_INCLUDE_DIR fast_float/fast_float.h REQUIRED)
target_include_directories(roadlint_importers SYSTEM PRIVATE ${FAST_FLOAT_INCLUDE_DIR})
