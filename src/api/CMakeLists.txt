file(GLOB generator CONFIGURE_DEPENDS generator/*.py)
set(glx_functions ${PROJECT_SOURCE_DIR}/src/winsys/glx/functions.h)
set(generated
    api/entry_points.c api/entry_points.h api/front_gl.c api/front_glx_others.c api/stubs.c
    gl/commands.h gl/extension_list.h gl/list_ops.c gl/list_ops.h
    include/pumice/gl.h include/pumice/gl_enums.h)
list(TRANSFORM generated PREPEND ${PUMICE_GENERATED_DIR}/)

# The generator leaves a file alone when its text is unchanged, so a stamp stands for the run.
add_custom_command(
    OUTPUT generated.stamp
    BYPRODUCTS ${generated}
    COMMAND ${PUMICE_PYTHON} -B -m generator ${PUMICE_GL_XML} extensions.txt ${glx_functions}
            ${PUMICE_GENERATED_DIR}
    COMMAND ${CMAKE_COMMAND} -E touch ${CMAKE_CURRENT_BINARY_DIR}/generated.stamp
    DEPENDS ${generator} extensions.txt ${glx_functions} ${PUMICE_GL_XML}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
    COMMENT "Generating the entry points from gl.xml")
add_custom_target(pumice_generated DEPENDS generated.stamp)

pumice_layer(api ${PUMICE_GENERATED_DIR}/api/entry_points.c ${PUMICE_GENERATED_DIR}/api/stubs.c)
set_source_files_properties(${PUMICE_GENERATED_DIR}/api/stubs.c PROPERTIES COMPILE_OPTIONS "-g0;-fno-sanitize=all")
