farsim_tests(USES settings)
