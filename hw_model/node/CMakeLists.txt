farsim_layer(USES units)
