# The package finds the library and the command beside its modules. In a build and in an installation those are links,
# and setup.py puts copies in a wheel.
set(sources ${PROJECT_SOURCE_DIR}/tools/python/farsim)
set(package ${PROJECT_BINARY_DIR}/python/farsim)
file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${sources} ${sources}/*.py ${sources}/py.typed)
file(REMOVE_RECURSE ${package})
file(MAKE_DIRECTORY ${package})
foreach(module IN LISTS modules)
  file(CREATE_LINK ${sources}/${module} ${package}/${module} SYMBOLIC)
endforeach()
file(CREATE_LINK ../../lib/libfarsim.so ${package}/libfarsim.so SYMBOLIC)
file(CREATE_LINK ../../bin/farsim ${package}/farsim SYMBOLIC)

# Debian's Python looks here under /usr. The links are relative, so the prefix can be moved.
set(python_dir lib/python3/dist-packages/farsim)
install(DIRECTORY ${sources}/ DESTINATION ${python_dir} PATTERN __pycache__ EXCLUDE)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/python-links)
foreach(target ${CMAKE_INSTALL_FULL_BINDIR}/farsim ${CMAKE_INSTALL_FULL_LIBDIR}/libfarsim.so)
  cmake_path(GET target FILENAME name)
  cmake_path(RELATIVE_PATH target BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX}/${python_dir})
  file(CREATE_LINK ${target} ${PROJECT_BINARY_DIR}/python-links/${name} SYMBOLIC)
  install(FILES ${PROJECT_BINARY_DIR}/python-links/${name} DESTINATION ${python_dir})
endforeach()
