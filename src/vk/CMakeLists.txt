pumice_layer(vk)
if(TARGET pumice_vk)
    add_dependencies(pumice_vk pumice_shaders)
endif()
