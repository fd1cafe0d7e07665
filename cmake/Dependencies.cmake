find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(Boost 1.74 CONFIG REQUIRED COMPONENTS program_options)
find_package(fmt 9 REQUIRED)
find_package(nlohmann_json 3 REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(Fftw REQUIRED IMPORTED_TARGET fftw3)
pkg_check_modules(Highway REQUIRED IMPORTED_TARGET libhwy)
pkg_check_modules(Toml REQUIRED IMPORTED_TARGET tomlplusplus)
pkg_check_modules(SystemC REQUIRED IMPORTED_TARGET systemc)

find_library(FftwThreads_LIBRARY fftw3_threads HINTS ${Fftw_LIBRARY_DIRS} REQUIRED)
set_property(TARGET PkgConfig::Fftw PROPERTY INTERFACE_LINK_LIBRARIES ${FftwThreads_LIBRARY} ${Fftw_LINK_LIBRARIES})

# From version 12 on, <fmt/core.h> declares fmt::format only if asked to.
if(fmt_VERSION VERSION_GREATER_EQUAL 12)
  target_compile_definitions(fmt::fmt INTERFACE FMT_DEPRECATED_HEAVY_CORE)
endif()

# SystemC links only if SC_CPLUSPLUS names the standard that the library was built with. One of its symbols says which.
list(GET SystemC_LINK_LIBRARIES 0 systemc_library)
file(STRINGS ${systemc_library} systemc_symbol REGEX "sc_api_version_[0-9_]+_cxx[0-9]+" LIMIT_COUNT 1)
if(NOT systemc_symbol MATCHES "_cxx([0-9][0-9][0-9][0-9][0-9][0-9])")
  message(FATAL_ERROR "Cannot tell which C++ standard ${systemc_library} was built with")
endif()
target_compile_definitions(PkgConfig::SystemC INTERFACE SC_CPLUSPLUS=${CMAKE_MATCH_1}L)
