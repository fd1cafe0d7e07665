farsim_tests(USES api LIBRARIES PkgConfig::SystemC PkgConfig::Fftw nlohmann_json::nlohmann_json)

# Built here only to be held to the project's warnings; tests/install builds them as a user would.
add_library(api_example OBJECT
  ${PROJECT_SOURCE_DIR}/tools/api/example/descend.cpp ${PROJECT_SOURCE_DIR}/examples/systemc/platform.cpp)
target_link_libraries(api_example PRIVATE farsim::farsim PkgConfig::SystemC)
target_compile_options(api_example PRIVATE ${FARSIM_WARNINGS})

# It sees only the header beside it, and so is the very program that a user of that release has.
add_executable(api_release_0_1 release_0_1/program.cpp)
target_link_libraries(api_release_0_1 PRIVATE farsim::farsim ${CMAKE_DL_LIBS})
set_target_properties(api_release_0_1 PROPERTIES CXX_STANDARD 17 RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
add_dependencies(api_tests api_release_0_1)
add_test(NAME api_release_0_1 COMMAND api_release_0_1 ${CMAKE_CURRENT_SOURCE_DIR}/release_0_1/settings.toml)
