farsim_layer(USES os PRIVATE Threads::Threads ${CMAKE_DL_LIBS})

file(GLOB rtl CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/rtl/*/*.sv)
farsim_embed(farsim_circuit rtl_files ${rtl})

file(GLOB glue CONFIGURE_DEPENDS glue/*)
farsim_embed(farsim_circuit glue_files ${glue})

set_source_files_properties(checkout.cpp PROPERTIES COMPILE_DEFINITIONS
  "SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";BINARY_DIR=\"${PROJECT_BINARY_DIR}\"")
