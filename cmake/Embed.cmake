# farsim_embed(target function file...)
#
# Adds `std::span<const farsim::EmbeddedFile> farsim::<function>()` to the target. With its data inside, the program
# works from any directory and after its source tree is gone.
function(farsim_embed target function)
  set(arrays "")
  set(entries "")
  set(index 0)
  foreach(path IN LISTS ARGN)
    get_filename_component(name ${path} NAME)
    file(READ ${path} hex HEX)
    string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${hex}")
    string(APPEND arrays "const char file${index}[] = \"${bytes}\";\n")
    string(APPEND entries "    {\"${name}\", {file${index}, sizeof(file${index}) - 1}},\n")
    math(EXPR index "${index} + 1")
  endforeach()
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp)
  file(CONFIGURE OUTPUT ${output} @ONLY CONTENT [[
#include "core/embedded_file.hpp"
namespace farsim {
namespace {
@arrays@const EmbeddedFile files[] = {
@entries@};
}
std::span<const EmbeddedFile> @function@() { return files; }
}
]])
  target_sources(${target} PRIVATE ${output})
  set_source_files_properties(${output} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
endfunction()
