set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

# Most of a file's compile time goes to templates that its neighbours use too, so files compile in batches. Private names
# must therefore differ within a folder. -DCMAKE_UNITY_BUILD=OFF compiles each file alone.
set(CMAKE_UNITY_BUILD ON CACHE BOOL "Compile several files as one")
set(CMAKE_UNITY_BUILD_BATCH_SIZE 10 CACHE STRING "Files compiled as one")
set(CMAKE_OPTIMIZE_DEPENDENCIES ON)

# A fused multiply-add would round the tables differently from one processor to the next, and change digests.
add_compile_options(-ffp-contract=off)

set(FARSIM_WARNINGS -Wall -Wextra -Wconversion -Wno-sign-conversion)
if(FARSIM_WERROR)
  list(APPEND FARSIM_WARNINGS -Werror)
endif()
