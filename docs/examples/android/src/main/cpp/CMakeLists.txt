cmake_minimum_required(VERSION 3.22)
project(Sample C)

set(PUMICE_STATIC ON CACHE BOOL "")
add_subdirectory(../../../../../.. pumice)

add_library(sample SHARED main.c)
target_link_libraries(sample PRIVATE Pumice::pumice android)
