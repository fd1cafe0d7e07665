farsim_tests(USES compare verify test_runs synthesis)
