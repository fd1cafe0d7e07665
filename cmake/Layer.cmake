# farsim_layer(USES layer... [PUBLIC library...] [PRIVATE library...] [OPTIONS option...])
#
# Makes the current folder the static library farsim_<folder>, whose headers are included as "<folder>/name.hpp".
# Each layer has an include root of its own, so a file that includes a layer outside its USES does not compile.
function(farsim_layer)
  cmake_parse_arguments(ARG "" "" "USES;PUBLIC;PRIVATE;OPTIONS" ${ARGN})
  get_filename_component(name ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")

  set(include_root ${PROJECT_BINARY_DIR}/layers/${name})
  file(MAKE_DIRECTORY ${include_root})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${include_root}/${name} SYMBOLIC)

  list(TRANSFORM ARG_USES PREPEND farsim_)
  add_library(farsim_${name} STATIC ${sources})
  target_include_directories(farsim_${name} PUBLIC ${include_root})
  target_link_libraries(farsim_${name} PUBLIC ${ARG_USES} ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE})
  target_compile_options(farsim_${name} PRIVATE ${FARSIM_WARNINGS} ${ARG_OPTIONS})

  set(headers farsim_standard_headers)
  if(ARG_OPTIONS)  # Precompiled headers serve only the compiler options that they were made with.
    set(headers farsim_${name}_headers)
    farsim_precompile(${headers})
    target_compile_options(${headers} PRIVATE ${ARG_OPTIONS})
  endif()
  target_precompile_headers(farsim_${name} REUSE_FROM ${headers})
endfunction()
