pumice_layer(util)
