farsim_layer(USES units network)
