farsim_layer(USES evaluation os PRIVATE PkgConfig::Fftw)
