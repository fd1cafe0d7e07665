find_package(Catch2 2 REQUIRED)

set(FARSIM_TEST_DATA ${PROJECT_SOURCE_DIR}/../shared/systems CACHE PATH "Optional real systems with exact answers")

# Only this file holds paths, so that a compiler cache serves the rest from any checkout.
set_source_files_properties(support/paths.cpp PROPERTIES COMPILE_DEFINITIONS
  "SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";BINARY_DIR=\"${PROJECT_BINARY_DIR}\";DATA_DIR=\"${FARSIM_TEST_DATA}\"")
file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(farsim_test_support STATIC ${support_sources})
target_include_directories(farsim_test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(farsim_test_support PUBLIC Catch2::Catch2 farsim_settings farsim_os)
# Test bodies are not hot, and compile three times as fast without optimization. Programs share precompiled headers
# with a library only if they too are compiled for any address.
target_compile_options(farsim_test_support PUBLIC -O0 -fPIC)
farsim_precompile(farsim_test_headers <catch2/catch.hpp>)
target_link_libraries(farsim_test_headers PRIVATE Catch2::Catch2)
target_compile_options(farsim_test_headers PRIVATE -O0)

# Small whole runs, for the tests of tools/engine/evaluation and of the layers above it.
add_library(farsim_test_runs STATIC support/runs/runs.cpp)
target_link_libraries(farsim_test_runs PUBLIC farsim_test_support farsim_evaluation)

# farsim_tests(USES layer... [LIBRARIES library...]) makes the current folder one test program, <folder>_tests.
# Cases tagged [data] read the optional systems. They are a CTest test of their own, shown as skipped without them.
function(farsim_tests)
  cmake_parse_arguments(ARG "" "" "USES;LIBRARIES" ${ARGN})
  get_filename_component(name ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  list(TRANSFORM ARG_USES PREPEND farsim_)
  add_executable(${name}_tests ${sources})
  target_link_libraries(${name}_tests PRIVATE farsim_test_support ${ARG_USES} ${ARG_LIBRARIES})
  target_precompile_headers(${name}_tests REUSE_FROM farsim_test_headers)
  set_target_properties(${name}_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
  add_test(NAME ${name} COMMAND ${name}_tests "~[data]~[.]")
  foreach(source IN LISTS sources)
    file(STRINGS ${source} tagged REGEX "\\[data\\]")
    if(tagged)
      add_test(NAME ${name}_real_systems COMMAND ${name}_tests "[data]~[.]")
      set_tests_properties(${name}_real_systems PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED: ")
      break()
    endif()
  endforeach()
endfunction()

file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(list IN LISTS lists)
  get_filename_component(folder ${list} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
