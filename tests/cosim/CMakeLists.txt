farsim_tests(USES verify LIBRARIES nlohmann_json::nlohmann_json)
add_dependencies(cosim_tests farsim)
