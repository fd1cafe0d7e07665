farsim_layer(USES node network)
