farsim_layer(USES os io runtime machine cost PUBLIC nlohmann_json::nlohmann_json)
