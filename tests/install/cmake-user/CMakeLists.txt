# SPDX-License-Identifier: MIT
cmake_minimum_required(VERSION 3.13)
project(user C)

find_package(PkgConfig REQUIRED)
pkg_check_modules(D3DCOPY REQUIRED IMPORTED_TARGET d3dcopy)

add_executable(roundtrip roundtrip.c)
target_link_libraries(roundtrip PkgConfig::D3DCOPY)
