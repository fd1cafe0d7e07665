farsim_layer(USES program PRIVATE PkgConfig::SystemC)
# SystemC's library needs this symbol even in a program that simulates nothing, unless the linker drops unused libraries.
target_link_options(farsim_network INTERFACE LINKER:--undefined=sc_main)
# GCC takes a file in a unity build for a header, and so objects to private types in the hidden halves of classes.
set_source_files_properties(network.cpp simulation.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
