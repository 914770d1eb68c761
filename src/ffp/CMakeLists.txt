pumice_layer(ffp)
