farsim_tests()
add_dependencies(export_tests farsim)
