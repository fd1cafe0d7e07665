farsim_layer(USES core)
