farsim_layer(USES config reference)
