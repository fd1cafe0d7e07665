farsim_layer(USES program golden)
