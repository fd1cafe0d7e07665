farsim_tests(USES golden io LIBRARIES PkgConfig::Fftw ${CMAKE_DL_LIBS})
