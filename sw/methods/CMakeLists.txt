farsim_layer(SUBFOLDERS USES config reference)
