farsim_layer(SUBFOLDERS USES config reference PRIVATE Boost::headers)
