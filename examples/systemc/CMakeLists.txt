cmake_minimum_required(VERSION 3.16)
project(farsim_systemc_example LANGUAGES CXX)

# SystemC links only to code of the standard that it was built with. Debian's is C++17.
set(CMAKE_CXX_STANDARD 17 CACHE STRING "The standard that SystemC was built with")

find_package(farsim 0.1 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(SystemC REQUIRED IMPORTED_TARGET systemc)

add_executable(platform platform.cpp)
target_link_libraries(platform PRIVATE farsim::farsim PkgConfig::SystemC)
