farsim_layer(SUBFOLDERS USES memory)
