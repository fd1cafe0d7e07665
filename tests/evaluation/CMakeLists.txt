farsim_tests(USES evaluation test_runs)
