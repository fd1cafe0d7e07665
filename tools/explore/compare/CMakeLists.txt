farsim_layer(USES evaluation)
