roadlint_layer(geometry)
target_link_libraries(roadlint_geometry PUBLIC fmt::fmt
  PRIVATE Boost::headers Eigen3::Eigen nlohmann_json::nlohmann_json)
file(GLOB italian CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/locale/it/*.json)
roadlint_embed_list(roadlint_geometry italian ${italian})
