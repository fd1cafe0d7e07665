farsim_layer(USES methods)
