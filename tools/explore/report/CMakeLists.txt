farsim_layer(USES sweep)

find_file(FARSIM_CHART_JS chart.min.js PATHS /usr/share/javascript/chart.js DOC "Chart.js 3, from libjs-chart.js" REQUIRED)
file(GLOB page CONFIGURE_DEPENDS page/*)
farsim_embed(farsim_report page_files ${FARSIM_CHART_JS} ${page})
