farsim_tests(USES bench test_runs)
