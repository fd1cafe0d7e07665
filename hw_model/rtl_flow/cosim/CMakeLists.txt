farsim_layer(USES image circuit cost node network machine golden config)
