farsim_tests(USES solvation io LIBRARIES nlohmann_json::nlohmann_json)
