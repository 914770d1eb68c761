pumice_layer(spirv)
