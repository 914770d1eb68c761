# It links the system's libGL, as any old program does.
add_executable(pumice_demo interleaved.c)
set_target_properties(pumice_demo PROPERTIES OUTPUT_NAME interleaved)
target_link_libraries(pumice_demo PRIVATE GL X11 m)
