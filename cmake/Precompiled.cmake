# farsim_precompile(TARGET header...)
#
# Makes a target that only holds precompiled headers, for target_precompile_headers(... REUSE_FROM TARGET). Parsing the
# standard library takes a third of a build without them. Files still include what they use: tools/dev/tidy compiles them
# without this, and so does -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON.
function(farsim_precompile target)
  file(CONFIGURE OUTPUT ${target}.cpp CONTENT "")
  add_library(${target} OBJECT ${CMAKE_CURRENT_BINARY_DIR}/${target}.cpp)
  target_precompile_headers(${target} PRIVATE
    <algorithm> <array> <chrono> <cmath> <filesystem> <functional> <map> <memory> <optional> <set> <span> <string>
    <variant> <vector> ${ARGN})
endfunction()

farsim_precompile(farsim_standard_headers)
