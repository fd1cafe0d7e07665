farsim_layer(USES circuit cost node network machine golden config)
