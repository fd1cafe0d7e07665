farsim_layer(USES compare)
