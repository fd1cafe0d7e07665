farsim_layer(USES sweep)

# Debian 13 has Vega in one file. Debian 12 has only its parts, which page/link_vega.js joins in this order.
find_path(FARSIM_VEGA_DIR NAMES vega.min.js vega-view.min.js PATHS /usr/share/javascript/vega
          DOC "The folder of Vega 5, from libjs-vega" REQUIRED)
set(vega ${FARSIM_VEGA_DIR}/vega.min.js)
if(NOT EXISTS ${vega})
  set(vega util canvas time format loader dataflow statistics scale scenegraph expression selection functions
           event-selector parser runtime view transforms view-transforms encode)
  list(TRANSFORM vega REPLACE .+ ${FARSIM_VEGA_DIR}/vega-\\0.min.js)
endif()
farsim_embed(farsim_report vega_files ${vega})

file(GLOB page CONFIGURE_DEPENDS page/*.html page/*.css page/*.js)
farsim_embed(farsim_report page_files ${page})
