farsim_layer(USES tune os PRIVATE PkgConfig::Toml)

# Stored points are reused only by a program built from the same model, whatever its version number says.
# The model is every file of the layers that a point runs on, wherever they lie. `design` stores the steps of its
# search there too.
get_target_property(folders farsim_tune FARSIM_FOLDERS)
list(TRANSFORM folders APPEND /*)
file(GLOB_RECURSE model_sources CONFIGURE_DEPENDS ${folders} ${CMAKE_CURRENT_SOURCE_DIR}/stored_answers.*
  ${PROJECT_SOURCE_DIR}/tools/explore/design/*)
add_custom_command(OUTPUT model_version.cpp
  COMMAND ${CMAKE_COMMAND} -DVERSION=${PROJECT_VERSION} "-DSOURCES=${model_sources}"
          -P ${CMAKE_CURRENT_SOURCE_DIR}/ModelVersion.cmake
  DEPENDS ${model_sources} ModelVersion.cmake VERBATIM)
target_sources(farsim_sweep PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/model_version.cpp)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/model_version.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
