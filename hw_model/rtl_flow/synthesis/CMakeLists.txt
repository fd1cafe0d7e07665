farsim_layer(USES circuit)

file(GLOB flow CONFIGURE_DEPENDS flow/*)
farsim_embed(farsim_synthesis flow_files ${flow})
