farsim_layer(USES methods units PRIVATE PkgConfig::Toml)

file(GLOB presets CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/configs/machines/*.toml)
farsim_embed(farsim_settings preset_files ${presets})
file(GLOB processes CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/configs/processes/*.toml)
farsim_embed(farsim_settings process_files ${processes})
