farsim_layer(USES core PRIVATE PkgConfig::Highway)
# It includes itself once for each instruction set.
set_source_files_properties(vector_kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
