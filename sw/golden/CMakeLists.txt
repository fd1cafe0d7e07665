farsim_layer(USES config fixed reference)
