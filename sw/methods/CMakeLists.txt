farsim_layer(SUBFOLDERS USES reference PRIVATE Boost::headers)
