# Builds the C example against an installed bicmlab: cmake -DCMAKE_PREFIX_PATH=PREFIX
cmake_minimum_required(VERSION 3.18)
project(own_constellation C)
find_package(bicmlab 0.1 REQUIRED)
add_executable(own_constellation own_constellation.c)
target_link_libraries(own_constellation PRIVATE bicmlab::bicmlab m)
