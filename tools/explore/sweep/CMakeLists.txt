farsim_layer(USES tune os PRIVATE PkgConfig::Toml)

# Stored points are reused only by a program built from the same model, whatever its version number says.
set(patterns sw/* hw_model/* tools/engine/* tools/explore/tune/* tools/explore/sweep/stored_answers)
list(TRANSFORM patterns PREPEND ${PROJECT_SOURCE_DIR}/)
list(TRANSFORM patterns APPEND .[ch]pp)
file(GLOB_RECURSE model_sources CONFIGURE_DEPENDS ${patterns} ${PROJECT_SOURCE_DIR}/hw_model/cost/calibration.json)
add_custom_command(OUTPUT model_version.cpp
  COMMAND ${CMAKE_COMMAND} -DVERSION=${PROJECT_VERSION} "-DSOURCES=${model_sources}"
          -P ${CMAKE_CURRENT_SOURCE_DIR}/ModelVersion.cmake
  DEPENDS ${model_sources} ModelVersion.cmake VERBATIM)
target_sources(farsim_sweep PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/model_version.cpp)
