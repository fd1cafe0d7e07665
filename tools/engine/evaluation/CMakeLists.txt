farsim_layer(USES settings os io runtime machine cost PUBLIC nlohmann_json::nlohmann_json)
