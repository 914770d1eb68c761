file(GLOB shader_includes CONFIGURE_DEPENDS *.glsl *.h expand/*.glsl utility/*.glsl utility/*.h)
set(shader_outputs)

# Compiles, optimises, validates and embeds one module: generated/spirv/NAME.h defines NAME_spirv[].
# Further arguments go to glslang.
function(pumice_shader name source)
    set(module ${CMAKE_CURRENT_BINARY_DIR}/${name}.spv)
    set(header ${PUMICE_GENERATED_DIR}/spirv/${name}.h)
    add_custom_command(
        OUTPUT ${header} ${module}
        COMMAND ${PUMICE_GLSLANG} --quiet --target-env vulkan1.1 ${ARGN} -o ${module}.raw ${source}
        COMMAND ${PUMICE_SPIRV_OPT} --target-env=vulkan1.1 -Oconfig=passes.cfg -o ${module} ${module}.raw
        COMMAND ${PUMICE_SPIRV_VAL} --target-env vulkan1.1 ${module}
        COMMAND ${PUMICE_PYTHON} embed.py ${module} ${header}
        DEPENDS ${source} ${shader_includes} embed.py passes.cfg
        WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
        COMMENT "Compiling the shader ${name}")
    set(shader_outputs ${shader_outputs} ${header} PARENT_SCOPE)
endfunction()

pumice_shader(fixed_vertex fixed.vert)
pumice_shader(fixed_vertex_clipping fixed.vert -DDEVICE_CLIPS)
pumice_shader(expand_vertex expand.vert)
pumice_shader(fixed_fragment fixed.frag -DSHADING=smooth)
pumice_shader(fixed_fragment_flat fixed.frag -DSHADING=flat)
pumice_shader(cover_vertex utility/cover.vert)
pumice_shader(present_vertex utility/cover.vert -DMAPPED)
pumice_shader(scale_fragment utility/sum.frag -DONE_TERM)
pumice_shader(sum_fragment utility/sum.frag)
pumice_shader(total_fragment utility/total.frag)
pumice_shader(first_depth_fragment utility/first_sample.frag -DSAMPLER=sampler2DMS)
pumice_shader(first_stencil_fragment utility/first_sample.frag -DSAMPLER=usampler2DMS)
pumice_shader(blit_color_fragment utility/blit.frag -DCOLOR -DSAMPLER=sampler2D)
pumice_shader(blit_depth_fragment utility/blit.frag -DDEPTH -DSAMPLER=sampler2D)
pumice_shader(blit_depth_sample_fragment utility/blit.frag -DDEPTH -DSAMPLER=sampler2DMS)
pumice_shader(blit_stencil_fragment utility/blit.frag -DSTENCIL -DSAMPLER=usampler2D)
pumice_shader(blit_stencil_sample_fragment utility/blit.frag -DSTENCIL -DSAMPLER=usampler2DMS)
pumice_shader(present_fragment utility/present.frag -DENCODED=false)
pumice_shader(present_srgb_fragment utility/present.frag -DENCODED=true)

add_custom_target(pumice_shaders DEPENDS ${shader_outputs})
