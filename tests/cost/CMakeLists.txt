farsim_tests(USES compare verify test_runs synthesis)
add_dependencies(cost_tests farsim)
