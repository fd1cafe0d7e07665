cmake_minimum_required(VERSION 3.25)
project(farsim VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Co-design simulator for the far part of molecular dynamics on a torus of ASICs")

option(FARSIM_WERROR "Treat warnings in the project's sources as errors" OFF)
find_package(Catch2 QUIET)
option(FARSIM_TESTS "Build the tests" ${Catch2_FOUND})
option(FARSIM_ALL_TESTS "Also run the tests that need Slurm and a browser" OFF)

include(cmake/Settings.cmake)
include(cmake/Sanitizers.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Precompiled.cmake)
include(cmake/Layer.cmake)
include(cmake/Embed.cmake)

# Each folder is a layer, and names the layers that it may use. They stand in the order of those uses.
foreach(folder
    sw/core sw/os sw/config sw/io sw/reference sw/methods sw/solvation sw/fixed sw/golden sw/program sw/runtime
    hw_model/network hw_model/memory hw_model/units hw_model/node hw_model/machine hw_model/cost hw_model/rtl_flow/image hw_model/rtl_flow/circuit hw_model/rtl_flow/cosim hw_model/rtl_flow/synthesis
    hw_model/rtl_flow/export
    tools/engine/settings tools/engine/evaluation tools/explore/compare tools/explore/verify tools/explore/bench tools/explore/tune tools/explore/sweep tools/explore/design tools/explore/report tools/api tools/cli
    tools/cli/manual)
  add_subdirectory(${folder})
endforeach()

include(cmake/Install.cmake)

enable_testing()
if(FARSIM_TESTS)
  add_subdirectory(tests)
else()
  set(advice "The tests are not built: install Catch2 and configure with -DFARSIM_TESTS=ON, or run tools/check")
  message(NOTICE ${advice})
  add_test(NAME tests_are_not_built COMMAND sh -c "echo '${advice}' && false")
endif()
