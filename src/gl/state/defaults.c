#include "gl/state/defaults.h"

#include "gl/context.h"

static void set_lighting(LightingState *lighting)
{
    const Vec4 black = {{0, 0, 0, 1}}, white = {{1, 1, 1, 1}}, dim = {{0.2f, 0.2f, 0.2f, 1}};
    const Material material = {dim, {{0.8f, 0.8f, 0.8f, 1}}, black, black, .color_indexes = {0, 1, 1}};
    *lighting = (LightingState){
        .shade_model = GL_SMOOTH,
        .provoking_vertex = GL_LAST_VERTEX_CONVENTION_EXT,
        .color_control = GL_SINGLE_COLOR,
        .color_material_face = GL_FRONT_AND_BACK,
        .color_material_mode = GL_AMBIENT_AND_DIFFUSE,
        .ambient = dim,
        .materials = {material, material},
    };
    for (unsigned i = 0; i < MAX_LIGHTS; i++) {
        lighting->lights[i] = (Light){
            .ambient = black,
            .diffuse = i ? black : white,
            .specular = i ? black : white,
            .position = {{0, 0, 1, 0}},
            .spot_direction = {{0, 0, -1, 0}},
            .spot_cutoff = 180,
            .attenuation = {1, 0, 0},
        };
    }
}

static void set_texture_unit(TextureUnit *unit)
{
    for (unsigned coord = 0; coord < 4; coord++) {
        const Vec4 plane = {{coord == 0, coord == 1, 0, 0}};
        unit->gen[coord] = (TexGen){false, GL_EYE_LINEAR, plane, plane};
    }
    unit->env.mode = GL_MODULATE;
    for (unsigned alpha = 0; alpha < 2; alpha++) {
        const GLenum operand = alpha ? GL_SRC_ALPHA : GL_SRC_COLOR;
        unit->env.combiners[alpha] = (Combiner){GL_MODULATE,
                                                {GL_TEXTURE, GL_PREVIOUS, GL_CONSTANT, GL_ZERO},
                                                {operand, operand, GL_SRC_ALPHA, operand + 1},
                                                1};
    }
}

static void set_fragment_operations(GlContext *ctx)
{
    const GLenum buffer = ctx->visual.double_buffered ? GL_BACK : GL_FRONT;
    ctx->color = (ColorBufferState){
        .dither = true,
        .mask = {true, true, true, true},
        .alpha_func = GL_ALWAYS,
        .source_rgb = GL_ONE,
        .source_alpha = GL_ONE,
        .equation_rgb = GL_FUNC_ADD,
        .equation_alpha = GL_FUNC_ADD,
        .logic_op = GL_COPY,
        .index_mask = ~0u,
        .draw_buffer = buffer,
    };
    ctx->pixel_mode.read_buffer = buffer;
    ctx->depth = (DepthState){.mask = true, .func = GL_LESS, .clear = 1};
    const StencilSideState side = {GL_ALWAYS, GL_KEEP,           GL_KEEP,
                                   GL_KEEP,   .value_mask = ~0u, .write_mask = ~0u};
    ctx->stencil = (StencilState){.active_face = GL_FRONT, .sides = {side, side, side}};
    ctx->multisample = (MultisampleState){.enabled = true, .coverage_value = 1};
}

void state_set_defaults(GlContext *ctx)
{
    Vec4 *current = ctx->current.attribs;
    for (unsigned i = 0; i < ATTRIB_COUNT; i++)
        current[i] = vec4_make(i == ATTRIB_EDGE_FLAG || i == ATTRIB_INDEX, 0, i == ATTRIB_NORMAL, 1);
    current[ATTRIB_COLOR] = vec4_make(1, 1, 1, 1);

    ctx->point =
        (PointState){.size = 1, .size_max = MAX_POINT_SIZE, .fade_threshold = 1, .attenuation = {1, 0, 0}};
    ctx->line = (LineState){.width = 1, .stipple_factor = 1, .stipple_pattern = 0xffff};
    ctx->polygon = (PolygonState){.cull_face = GL_BACK, .front_face = GL_CCW, .mode = {GL_FILL, GL_FILL}};
    memset(ctx->polygon_stipple, 0xff, sizeof ctx->polygon_stipple);
    ctx->fog = (FogState){.mode = GL_EXP,
                          .coordinate_source = GL_FRAGMENT_DEPTH,
                          .distance_mode = GL_EYE_PLANE_ABSOLUTE_NV,
                          .density = 1,
                          .end = 1};
    ctx->viewport.depth_range[1] = 1;
    ctx->transform.matrix_mode = GL_MODELVIEW;
    ctx->hint = (HintState){GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE,
                            GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE};
    set_lighting(&ctx->lighting);
    set_fragment_operations(ctx);
    for (unsigned unit = 0; unit < MAX_TEXTURE_UNITS; unit++)
        set_texture_unit(&ctx->texture.units[unit]);
}
