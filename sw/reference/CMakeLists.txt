# Every checked run waits for this layer, and its loops are written for the vectorizer.
farsim_layer(USES core PRIVATE PkgConfig::Fftw fmt::fmt Threads::Threads
             OPTIONS $<$<CONFIG:Release>:-O3> -fno-math-errno)
