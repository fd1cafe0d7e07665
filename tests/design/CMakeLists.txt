farsim_tests(LIBRARIES nlohmann_json::nlohmann_json)
add_dependencies(design_tests farsim)
