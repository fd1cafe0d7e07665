farsim_tests(USES methods solvation io LIBRARIES nlohmann_json::nlohmann_json)
