farsim_tests(USES compare evaluation test_runs)
