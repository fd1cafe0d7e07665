farsim_layer(USES node PRIVATE nlohmann_json::nlohmann_json)
farsim_embed(farsim_cost calibration_files ${CMAKE_CURRENT_SOURCE_DIR}/calibration.json)
