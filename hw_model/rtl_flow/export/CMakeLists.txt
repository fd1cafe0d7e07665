farsim_layer(USES cosim)

file(GLOB files CONFIGURE_DEPENDS files/*)
farsim_embed(farsim_export export_files ${files})
