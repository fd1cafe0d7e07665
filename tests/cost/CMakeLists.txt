farsim_tests(USES verify test_runs synthesis)
