farsim_layer(USES circuit PRIVATE nlohmann_json::nlohmann_json)

file(GLOB flow CONFIGURE_DEPENDS flow/*)
farsim_embed(farsim_synthesis flow_files ${flow})
