pumice_layer(pixels)
