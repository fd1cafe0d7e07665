farsim_layer(USES reference)
