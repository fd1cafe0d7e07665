farsim_layer(USES solvation evaluation bench verify synthesis tune sweep design report PRIVATE Boost::program_options)
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_DEFINITIONS FARSIM_VERSION="${PROJECT_VERSION}")

add_executable(farsim main.cpp)
target_link_libraries(farsim PRIVATE farsim_cli)
target_compile_options(farsim PRIVATE ${FARSIM_WARNINGS})
