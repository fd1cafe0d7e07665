farsim_layer(USES program)
