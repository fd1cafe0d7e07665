farsim_tests(USES methods io LIBRARIES nlohmann_json::nlohmann_json)
