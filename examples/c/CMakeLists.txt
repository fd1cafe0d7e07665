cmake_minimum_required(VERSION 3.16)
project(farsim_c_example LANGUAGES C)

find_package(farsim 0.1 REQUIRED)

add_executable(forces forces.c)
target_link_libraries(forces PRIVATE farsim::farsim)
