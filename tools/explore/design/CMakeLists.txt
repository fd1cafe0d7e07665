farsim_layer(USES sweep)
