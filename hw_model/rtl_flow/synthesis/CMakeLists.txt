farsim_layer(USES config circuit)

file(GLOB flow CONFIGURE_DEPENDS flow/*)
farsim_embed(farsim_synthesis flow_files ${flow})
