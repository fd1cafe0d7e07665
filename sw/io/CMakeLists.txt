farsim_layer(USES core config PRIVATE ZLIB::ZLIB)

file(GLOB boxes CONFIGURE_DEPENDS liquid/*.txt)
farsim_embed(farsim_io liquid_files ${boxes})
