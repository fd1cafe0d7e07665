# farsim_layer([SUBFOLDERS] USES layer... [PUBLIC library...] [PRIVATE library...] [OPTIONS option...])
#
# Makes the current folder the static library farsim_<folder>, whose headers are included as "<folder>/name.hpp".
# Each layer has an include root of its own, so a file that includes a layer outside its USES does not compile.
# The property FARSIM_FOLDERS lists its folder and those of all layers below it.
function(farsim_layer)
  cmake_parse_arguments(ARG "SUBFOLDERS" "" "USES;PUBLIC;PRIVATE;OPTIONS" ${ARGN})
  get_filename_component(name ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  if(ARG_SUBFOLDERS)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  endif()
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")

  set(include_root ${PROJECT_BINARY_DIR}/layers/${name})
  file(MAKE_DIRECTORY ${include_root})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${include_root}/${name} SYMBOLIC)

  list(TRANSFORM ARG_USES PREPEND farsim_)
  add_library(farsim_${name} STATIC ${sources})
  target_include_directories(farsim_${name} PUBLIC ${include_root})
  target_link_libraries(farsim_${name} PUBLIC ${ARG_USES} ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE})
  target_compile_options(farsim_${name} PRIVATE ${FARSIM_WARNINGS} ${ARG_OPTIONS})

  set(folders ${CMAKE_CURRENT_SOURCE_DIR})
  foreach(layer IN LISTS ARG_USES)
    get_target_property(below ${layer} FARSIM_FOLDERS)
    list(APPEND folders ${below})
  endforeach()
  list(REMOVE_DUPLICATES folders)
  set_target_properties(farsim_${name} PROPERTIES FARSIM_FOLDERS "${folders}")

  set(headers farsim_standard_headers)
  if(ARG_OPTIONS)  # Precompiled headers serve only the compiler options that they were made with.
    set(headers farsim_${name}_headers)
    farsim_precompile(${headers})
    target_compile_options(${headers} PRIVATE ${ARG_OPTIONS})
  endif()
  target_precompile_headers(farsim_${name} REUSE_FROM ${headers})
endfunction()
