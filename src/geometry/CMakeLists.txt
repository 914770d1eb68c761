pumice_layer(geometry)
