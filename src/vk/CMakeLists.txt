pumice_layer(vk ${PUMICE_VOLK_DIR}/volk.c)
add_dependencies(pumice_vk pumice_shaders)
set_source_files_properties(${PUMICE_VOLK_DIR}/volk.c PROPERTIES COMPILE_OPTIONS -w)
