farsim_tests(USES os)
