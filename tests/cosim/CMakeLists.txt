farsim_tests(USES verify test_runs LIBRARIES nlohmann_json::nlohmann_json)
add_dependencies(cosim_tests farsim)
