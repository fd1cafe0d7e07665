farsim_tests(USES tune test_runs)
