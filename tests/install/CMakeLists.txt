add_test(NAME install COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check-build ${PROJECT_BINARY_DIR})
# The example must be built as the library was.
set_tests_properties(install PROPERTIES ENVIRONMENT "CXX=${CMAKE_CXX_COMPILER};CXXFLAGS=${FARSIM_SANITIZERS};CFLAGS=${FARSIM_SANITIZERS}")
