farsim_layer(USES cli)
set_source_files_properties(man_page.cpp PROPERTIES COMPILE_DEFINITIONS FARSIM_VERSION="${PROJECT_VERSION}")

add_executable(write_manual main.cpp)
target_link_libraries(write_manual PRIVATE farsim_manual)
target_compile_options(write_manual PRIVATE ${FARSIM_WARNINGS})
set_target_properties(write_manual PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

set(outputs ${PROJECT_BINARY_DIR}/farsim.1.gz ${PROJECT_BINARY_DIR}/farsim.bash)
add_custom_command(OUTPUT ${outputs}
  COMMAND write_manual ${PROJECT_BINARY_DIR}/farsim.1 ${PROJECT_BINARY_DIR}/farsim.bash
  COMMAND gzip -9nf ${PROJECT_BINARY_DIR}/farsim.1
  DEPENDS write_manual VERBATIM)
add_custom_target(manual ALL DEPENDS ${outputs})
