set_source_files_properties(${PUMICE_GENERATED_DIR}/gl/list_ops.c PROPERTIES GENERATED ON)
pumice_layer(gl ${PUMICE_GENERATED_DIR}/gl/list_ops.c)
