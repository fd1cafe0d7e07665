# The tests are written for Catch2 2. support/catch2_v3 gives version 3 the same header and names.
find_package(Catch2 REQUIRED)
add_library(farsim_catch INTERFACE)
if(Catch2_VERSION VERSION_LESS 3)
  target_link_libraries(farsim_catch INTERFACE Catch2::Catch2)
else()
  target_link_libraries(farsim_catch INTERFACE Catch2::Catch2WithMain)
  target_include_directories(farsim_catch INTERFACE support/catch2_v3)
endif()

set(FARSIM_TEST_DATA ${PROJECT_SOURCE_DIR}/../shared/systems CACHE PATH "Optional real systems with exact answers")

# Only this file holds paths, so that a compiler cache serves the rest from any checkout.
set_source_files_properties(support/paths.cpp PROPERTIES COMPILE_DEFINITIONS
  "SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";BINARY_DIR=\"${PROJECT_BINARY_DIR}\";DATA_DIR=\"${FARSIM_TEST_DATA}\"")
file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(farsim_test_support STATIC ${support_sources})
target_include_directories(farsim_test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(farsim_test_support PUBLIC farsim_catch farsim_settings farsim_os)
# Test bodies are not hot, and compile three times as fast without optimization. Programs share precompiled headers
# with a library only if they too are compiled for any address.
target_compile_options(farsim_test_support PUBLIC -O0 -fPIC)
farsim_precompile(farsim_test_headers <catch2/catch.hpp>)
target_link_libraries(farsim_test_headers PRIVATE farsim_catch)
target_compile_options(farsim_test_headers PRIVATE -O0)

# Small whole runs, for the tests of tools/engine/evaluation and of the layers above it.
add_library(farsim_test_runs STATIC support/runs/runs.cpp)
target_link_libraries(farsim_test_runs PUBLIC farsim_test_support farsim_evaluation)

# farsim_tests(USES layer... [LIBRARIES library...]) makes the current folder one test program, <folder>_tests.
# Cases with one of these tags are a CTest test of their own, which shows as skipped where it lacks what it needs:
#   [data]              the optional systems
#   [osu018]            that cell library
#   [slurm], [browser]  FARSIM_ALL_TESTS
function(farsim_tests)
  cmake_parse_arguments(ARG "" "" "USES;LIBRARIES" ${ARGN})
  get_filename_component(name ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  list(TRANSFORM ARG_USES PREPEND farsim_)
  add_executable(${name}_tests ${sources})
  target_link_libraries(${name}_tests PRIVATE farsim_test_support ${ARG_USES} ${ARG_LIBRARIES})
  target_precompile_headers(${name}_tests REUSE_FROM farsim_test_headers)
  set_target_properties(${name}_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
  set(run ${name}_tests --order decl)
  add_test(NAME ${name} COMMAND ${run} "~[data]~[osu018]~[slurm]~[browser]~[.]")
  set(tagged "")
  foreach(source IN LISTS sources)
    file(READ ${source} text)
    string(REGEX MATCHALL "\\[(data|osu018|slurm|browser)\\]" found "${text}")
    list(APPEND tagged ${found})
  endforeach()
  list(REMOVE_DUPLICATES tagged)
  foreach(tag IN LISTS tagged)
    string(REGEX REPLACE "[][]" "" test ${name}_${tag})
    if(tag MATCHES "slurm|browser" AND NOT FARSIM_ALL_TESTS)
      add_test(NAME ${test} COMMAND ${CMAKE_COMMAND} -E echo "SKIPPED: it runs with tools/check --all")
    else()
      add_test(NAME ${test} COMMAND ${run} "${tag}~[.]")
    endif()
    set_tests_properties(${test} PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED: ")
  endforeach()
endfunction()

file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(list IN LISTS lists)
  get_filename_component(folder ${list} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
