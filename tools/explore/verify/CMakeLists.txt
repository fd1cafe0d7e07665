farsim_layer(USES evaluation cosim export synthesis)

file(GLOB traces CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/traces/*.json)
farsim_embed(farsim_verify trace_files ${traces})
