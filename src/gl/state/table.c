#include "gl/state/table.h"

/* clang-format off */
#define AT(field) offsetof(GlContext, field)
#define VALUES(pname, type, count, field) {pname, VALUE_##type, count, UNIT_NONE, 0, AT(field), 0}
#define BOOL(pname, field) VALUES(pname, BOOL, 1, field)
#define INT(pname, field) VALUES(pname, INT, 1, field)
#define FLOAT(pname, field) VALUES(pname, FLOAT, 1, field)
#define CAP(pname, field) {pname, VALUE_CAP, 1, UNIT_NONE, 0, offsetof(GpuCaps, field), 0}
#define CONSTANT(pname, value) {pname, VALUE_CONSTANT, 1, UNIT_NONE, 0, value, 0}
#define ENABLE(pname, field, dirty) {pname, VALUE_ENABLE, 1, UNIT_NONE, 0, AT(field), dirty}
#define UNIT_ENABLE(pname, field, dirty) \
    {pname, VALUE_ENABLE, 1, UNIT_ACTIVE, sizeof(TextureUnit), AT(texture.units[0].field), dirty}
#define MAP_ENABLES(map) \
    ENABLE(GL_MAP1_##map, eval.map1[GL_MAP1_##map - GL_MAP1_COLOR_4], 0), \
    ENABLE(GL_MAP2_##map, eval.map2[GL_MAP2_##map - GL_MAP2_COLOR_4], 0)
#define BY_CLIENT_UNIT(attrib, type) UNIT_CLIENT, (attrib) == ATTRIB_TEXCOORD ? sizeof(type) : 0
#define POINTER(pname, type, attrib, field) \
    {pname, VALUE_##type, 1, BY_CLIENT_UNIT(attrib, ArrayPointer), AT(array.vertex.pointers[attrib].field), 0}
#define ARRAY(pname, attrib) \
    {pname, VALUE_ARRAY_ENABLE, 1, BY_CLIENT_UNIT(attrib, bool), AT(array.vertex.enabled[attrib]), 0}, \
    POINTER(pname##_STRIDE, INT, attrib, stride), POINTER(pname##_BUFFER_BINDING, BUFFER, attrib, buffer)

static const StateRow state_rows[] = {
    /* Current values */
    VALUES(GL_CURRENT_COLOR, NORMALIZED, 4, current.attribs[ATTRIB_COLOR]),
    VALUES(GL_CURRENT_SECONDARY_COLOR, NORMALIZED, 4, current.attribs[ATTRIB_SECONDARY]),
    VALUES(GL_CURRENT_NORMAL, NORMALIZED, 3, current.attribs[ATTRIB_NORMAL]),
    VALUES(GL_CURRENT_RASTER_POSITION, FLOAT, 4, current.raster.window),
    VALUES(GL_CURRENT_RASTER_COLOR, NORMALIZED, 4, current.raster.color),
    FLOAT(GL_CURRENT_INDEX, current.attribs[ATTRIB_INDEX]),
    FLOAT(GL_CURRENT_FOG_COORDINATE, current.attribs[ATTRIB_FOG]),
    FLOAT(GL_CURRENT_RASTER_DISTANCE, current.raster.distance),
    FLOAT(GL_CURRENT_RASTER_INDEX, current.raster.index),
    BOOL(GL_CURRENT_RASTER_POSITION_VALID, current.raster.valid),
    {GL_CURRENT_TEXTURE_COORDS, VALUE_FLOAT, 4, UNIT_ACTIVE, sizeof(Vec4), AT(current.attribs[ATTRIB_TEXCOORD]), 0},
    {GL_CURRENT_RASTER_TEXTURE_COORDS, VALUE_FLOAT, 4, UNIT_ACTIVE, sizeof(Vec4), AT(current.raster.texcoords), 0},

    /* Vertex arrays */
    ARRAY(GL_VERTEX_ARRAY, ATTRIB_POSITION),
    POINTER(GL_VERTEX_ARRAY_SIZE, INT, ATTRIB_POSITION, size),
    POINTER(GL_VERTEX_ARRAY_TYPE, INT, ATTRIB_POSITION, type),
    POINTER(GL_VERTEX_ARRAY_COUNT_EXT, INT, ATTRIB_POSITION, count),
    ARRAY(GL_NORMAL_ARRAY, ATTRIB_NORMAL),
    POINTER(GL_NORMAL_ARRAY_TYPE, INT, ATTRIB_NORMAL, type),
    POINTER(GL_NORMAL_ARRAY_COUNT_EXT, INT, ATTRIB_NORMAL, count),
    ARRAY(GL_COLOR_ARRAY, ATTRIB_COLOR),
    POINTER(GL_COLOR_ARRAY_SIZE, INT, ATTRIB_COLOR, size),
    POINTER(GL_COLOR_ARRAY_TYPE, INT, ATTRIB_COLOR, type),
    POINTER(GL_COLOR_ARRAY_COUNT_EXT, INT, ATTRIB_COLOR, count),
    ARRAY(GL_SECONDARY_COLOR_ARRAY, ATTRIB_SECONDARY),
    POINTER(GL_SECONDARY_COLOR_ARRAY_SIZE, INT, ATTRIB_SECONDARY, size),
    POINTER(GL_SECONDARY_COLOR_ARRAY_TYPE, INT, ATTRIB_SECONDARY, type),
    ARRAY(GL_FOG_COORDINATE_ARRAY, ATTRIB_FOG),
    POINTER(GL_FOG_COORDINATE_ARRAY_TYPE, INT, ATTRIB_FOG, type),
    ARRAY(GL_INDEX_ARRAY, ATTRIB_INDEX),
    POINTER(GL_INDEX_ARRAY_TYPE, INT, ATTRIB_INDEX, type),
    POINTER(GL_INDEX_ARRAY_COUNT_EXT, INT, ATTRIB_INDEX, count),
    ARRAY(GL_TEXTURE_COORD_ARRAY, ATTRIB_TEXCOORD),
    POINTER(GL_TEXTURE_COORD_ARRAY_SIZE, INT, ATTRIB_TEXCOORD, size),
    POINTER(GL_TEXTURE_COORD_ARRAY_TYPE, INT, ATTRIB_TEXCOORD, type),
    POINTER(GL_TEXTURE_COORD_ARRAY_COUNT_EXT, INT, ATTRIB_TEXCOORD, count),
    ARRAY(GL_EDGE_FLAG_ARRAY, ATTRIB_EDGE_FLAG),
    POINTER(GL_EDGE_FLAG_ARRAY_COUNT_EXT, INT, ATTRIB_EDGE_FLAG, count),
    VALUES(GL_ARRAY_BUFFER_BINDING, BUFFER, 1, array.array_buffer),
    VALUES(GL_ELEMENT_ARRAY_BUFFER_BINDING, BUFFER, 1, array.vertex.element_buffer),
    INT(GL_VERTEX_ARRAY_BINDING, array_objects.bound),
    INT(GL_ARRAY_ELEMENT_LOCK_FIRST_EXT, array.lock_first),
    INT(GL_ARRAY_ELEMENT_LOCK_COUNT_EXT, array.lock_count),

    /* Transformation */
    VALUES(GL_VIEWPORT, INT, 4, viewport.rect),
    VALUES(GL_DEPTH_RANGE, DEPTH, 2, viewport.depth_range),
    INT(GL_MATRIX_MODE, transform.matrix_mode),
    ENABLE(GL_NORMALIZE, transform.normalize, DIRTY_TRANSFORM),
    ENABLE(GL_RESCALE_NORMAL, transform.rescale_normal, DIRTY_OBJECT),
    ENABLE(GL_DEPTH_CLAMP, transform.depth_clamp, DIRTY_TRANSFORM),
    ENABLE(GL_CLIP_PLANE0, transform.clip_enabled[0], DIRTY_TRANSFORM),
    ENABLE(GL_CLIP_PLANE1, transform.clip_enabled[1], DIRTY_TRANSFORM),
    ENABLE(GL_CLIP_PLANE2, transform.clip_enabled[2], DIRTY_TRANSFORM),
    ENABLE(GL_CLIP_PLANE3, transform.clip_enabled[3], DIRTY_TRANSFORM),
    ENABLE(GL_CLIP_PLANE4, transform.clip_enabled[4], DIRTY_TRANSFORM),
    ENABLE(GL_CLIP_PLANE5, transform.clip_enabled[5], DIRTY_TRANSFORM),

    /* Colouring and lighting */
    VALUES(GL_FOG_COLOR, NORMALIZED, 4, fog.color),
    VALUES(GL_LIGHT_MODEL_AMBIENT, NORMALIZED, 4, lighting.ambient),
    FLOAT(GL_FOG_INDEX, fog.index),
    FLOAT(GL_FOG_DENSITY, fog.density),
    FLOAT(GL_FOG_START, fog.start),
    FLOAT(GL_FOG_END, fog.end),
    INT(GL_FOG_MODE, fog.mode),
    INT(GL_FOG_COORDINATE_SOURCE, fog.coordinate_source),
    INT(GL_FOG_DISTANCE_MODE_NV, fog.distance_mode),
    INT(GL_SHADE_MODEL, lighting.shade_model),
    INT(GL_PROVOKING_VERTEX_EXT, lighting.provoking_vertex),
    INT(GL_COLOR_MATERIAL_PARAMETER, lighting.color_material_mode),
    INT(GL_COLOR_MATERIAL_FACE, lighting.color_material_face),
    INT(GL_LIGHT_MODEL_COLOR_CONTROL, lighting.color_control),
    BOOL(GL_LIGHT_MODEL_LOCAL_VIEWER, lighting.local_viewer),
    BOOL(GL_LIGHT_MODEL_TWO_SIDE, lighting.two_side),
    ENABLE(GL_FOG, fog.enabled, DIRTY_FOG),
    ENABLE(GL_COLOR_SUM, fog.color_sum, DIRTY_FOG),
    ENABLE(GL_LIGHTING, lighting.enabled, DIRTY_LIGHTING),
    ENABLE(GL_COLOR_MATERIAL, lighting.color_material, DIRTY_LIGHTING),
    ENABLE(GL_LIGHT0, lighting.lights[0].enabled, DIRTY_LIGHTING),
    ENABLE(GL_LIGHT1, lighting.lights[1].enabled, DIRTY_LIGHTING),
    ENABLE(GL_LIGHT2, lighting.lights[2].enabled, DIRTY_LIGHTING),
    ENABLE(GL_LIGHT3, lighting.lights[3].enabled, DIRTY_LIGHTING),
    ENABLE(GL_LIGHT4, lighting.lights[4].enabled, DIRTY_LIGHTING),
    ENABLE(GL_LIGHT5, lighting.lights[5].enabled, DIRTY_LIGHTING),
    ENABLE(GL_LIGHT6, lighting.lights[6].enabled, DIRTY_LIGHTING),
    ENABLE(GL_LIGHT7, lighting.lights[7].enabled, DIRTY_LIGHTING),

    /* Rasterisation */
    FLOAT(GL_POINT_SIZE, point.size),
    FLOAT(GL_POINT_SIZE_MIN, point.size_min),
    FLOAT(GL_POINT_SIZE_MAX, point.size_max),
    FLOAT(GL_POINT_FADE_THRESHOLD_SIZE, point.fade_threshold),
    FLOAT(GL_LINE_WIDTH, line.width),
    FLOAT(GL_POLYGON_OFFSET_FACTOR, polygon.offset_factor),
    FLOAT(GL_POLYGON_OFFSET_UNITS, polygon.offset_units),
    FLOAT(GL_SAMPLE_COVERAGE_VALUE, multisample.coverage_value),
    VALUES(GL_POINT_DISTANCE_ATTENUATION, FLOAT, 3, point.attenuation),
    VALUES(GL_POLYGON_MODE, INT, 2, polygon.mode),
    INT(GL_LINE_STIPPLE_PATTERN, line.stipple_pattern),
    INT(GL_LINE_STIPPLE_REPEAT, line.stipple_factor),
    INT(GL_CULL_FACE_MODE, polygon.cull_face),
    INT(GL_FRONT_FACE, polygon.front_face),
    BOOL(GL_SAMPLE_COVERAGE_INVERT, multisample.coverage_invert),
    ENABLE(GL_POINT_SMOOTH, point.smooth, DIRTY_RASTER),
    ENABLE(GL_POINT_SPRITE_ARB, point.sprite, DIRTY_RASTER),
    ENABLE(GL_LINE_SMOOTH, line.smooth, DIRTY_RASTER),
    ENABLE(GL_LINE_STIPPLE, line.stipple, DIRTY_RASTER),
    ENABLE(GL_CULL_FACE, polygon.cull, DIRTY_RASTER),
    ENABLE(GL_POLYGON_SMOOTH, polygon.smooth, DIRTY_RASTER),
    ENABLE(GL_POLYGON_STIPPLE, polygon.stipple, DIRTY_RASTER),
    ENABLE(GL_POLYGON_OFFSET_POINT, polygon.offset_point, DIRTY_RASTER),
    ENABLE(GL_POLYGON_OFFSET_LINE, polygon.offset_line, DIRTY_RASTER),
    ENABLE(GL_POLYGON_OFFSET_FILL, polygon.offset_fill, DIRTY_RASTER),
    ENABLE(GL_MULTISAMPLE, multisample.enabled, DIRTY_OUTPUT | DIRTY_RASTER),
    ENABLE(GL_SAMPLE_ALPHA_TO_COVERAGE, multisample.alpha_to_coverage, DIRTY_OUTPUT),
    ENABLE(GL_SAMPLE_ALPHA_TO_ONE, multisample.alpha_to_one, DIRTY_OUTPUT),
    ENABLE(GL_SAMPLE_COVERAGE, multisample.coverage, DIRTY_OUTPUT),

    /* Texturing */
    UNIT_ENABLE(GL_TEXTURE_1D, enabled[TEXTURE_1D], DIRTY_TEXTURE_ENABLES),
    UNIT_ENABLE(GL_TEXTURE_2D, enabled[TEXTURE_2D], DIRTY_TEXTURE_ENABLES),
    UNIT_ENABLE(GL_TEXTURE_3D, enabled[TEXTURE_3D], DIRTY_TEXTURE_ENABLES),
    UNIT_ENABLE(GL_TEXTURE_CUBE_MAP, enabled[TEXTURE_CUBE], DIRTY_TEXTURE_ENABLES),
    UNIT_ENABLE(GL_TEXTURE_RECTANGLE_ARB, enabled[TEXTURE_RECTANGLE], DIRTY_TEXTURE_ENABLES),
    UNIT_ENABLE(GL_TEXTURE_GEN_S, gen[0].enabled, DIRTY_TEXCOORDS),
    UNIT_ENABLE(GL_TEXTURE_GEN_T, gen[1].enabled, DIRTY_TEXCOORDS),
    UNIT_ENABLE(GL_TEXTURE_GEN_R, gen[2].enabled, DIRTY_TEXCOORDS),
    UNIT_ENABLE(GL_TEXTURE_GEN_Q, gen[3].enabled, DIRTY_TEXCOORDS),
    ENABLE(GL_SHARED_TEXTURE_PALETTE_EXT, texture.shared_palette, DIRTY_TEXTURES),

    /* Pixel operations and framebuffer control */
    ENABLE(GL_SCISSOR_TEST, scissor.test, DIRTY_VIEWPORT),
    ENABLE(GL_ALPHA_TEST, color.alpha_test, DIRTY_ALPHA_TEST),
    ENABLE(GL_STENCIL_TEST, stencil.test, DIRTY_OUTPUT),
    ENABLE(GL_STENCIL_TEST_TWO_SIDE_EXT, stencil.two_sided, DIRTY_OUTPUT),
    ENABLE(GL_DEPTH_TEST, depth.test, DIRTY_OUTPUT),
    ENABLE(GL_BLEND, color.blend, DIRTY_OUTPUT),
    ENABLE(GL_COLOR_LOGIC_OP, color.color_logic_op, DIRTY_OUTPUT),
    ENABLE(GL_INDEX_LOGIC_OP, color.index_logic_op, 0),
    ENABLE(GL_DITHER, color.dither, 0),
    VALUES(GL_SCISSOR_BOX, INT, 4, scissor.box),
    VALUES(GL_ALPHA_TEST_REF, NORMALIZED, 1, color.alpha_ref),
    VALUES(GL_BLEND_COLOR, NORMALIZED, 4, color.blend_color),
    VALUES(GL_COLOR_WRITEMASK, BOOL, 4, color.mask),
    VALUES(GL_COLOR_CLEAR_VALUE, NORMALIZED, 4, color.clear_color),
    VALUES(GL_DEPTH_CLEAR_VALUE, DEPTH, 1, depth.clear),
    VALUES(GL_ACCUM_CLEAR_VALUE, NORMALIZED, 4, accum_clear),
    INT(GL_ALPHA_TEST_FUNC, color.alpha_func),
    INT(GL_ACTIVE_STENCIL_FACE_EXT, stencil.active_face),
    INT(GL_STENCIL_BACK_FUNC, stencil.sides[SIDE_BACK].func),
    INT(GL_STENCIL_BACK_VALUE_MASK, stencil.sides[SIDE_BACK].value_mask),
    INT(GL_STENCIL_BACK_FAIL, stencil.sides[SIDE_BACK].fail),
    INT(GL_STENCIL_BACK_PASS_DEPTH_FAIL, stencil.sides[SIDE_BACK].depth_fail),
    INT(GL_STENCIL_BACK_PASS_DEPTH_PASS, stencil.sides[SIDE_BACK].pass),
    INT(GL_STENCIL_BACK_WRITEMASK, stencil.sides[SIDE_BACK].write_mask),
    INT(GL_STENCIL_CLEAR_VALUE, stencil.clear),
    INT(GL_DEPTH_FUNC, depth.func),
    INT(GL_BLEND_SRC, color.source_rgb),
    INT(GL_BLEND_DST, color.destination_rgb),
    INT(GL_BLEND_SRC_RGB, color.source_rgb),
    INT(GL_BLEND_DST_RGB, color.destination_rgb),
    INT(GL_BLEND_SRC_ALPHA, color.source_alpha),
    INT(GL_BLEND_DST_ALPHA, color.destination_alpha),
    INT(GL_BLEND_EQUATION, color.equation_rgb),
    INT(GL_BLEND_EQUATION_ALPHA_EXT, color.equation_alpha),
    INT(GL_LOGIC_OP_MODE, color.logic_op),
    INT(GL_INDEX_WRITEMASK, color.index_mask),
    BOOL(GL_DEPTH_WRITEMASK, depth.mask),
    FLOAT(GL_INDEX_CLEAR_VALUE, color.clear_index),

    /* Pixels */
    BOOL(GL_UNPACK_SWAP_BYTES, unpack.swap_bytes),
    BOOL(GL_UNPACK_LSB_FIRST, unpack.lsb_first),
    INT(GL_UNPACK_ALIGNMENT, unpack.alignment),
    INT(GL_UNPACK_ROW_LENGTH, unpack.row_length),
    INT(GL_UNPACK_IMAGE_HEIGHT, unpack.image_height),
    INT(GL_UNPACK_SKIP_PIXELS, unpack.skip_pixels),
    INT(GL_UNPACK_SKIP_ROWS, unpack.skip_rows),
    INT(GL_UNPACK_SKIP_IMAGES, unpack.skip_images),
    BOOL(GL_PACK_SWAP_BYTES, pack.swap_bytes),
    BOOL(GL_PACK_LSB_FIRST, pack.lsb_first),
    INT(GL_PACK_ALIGNMENT, pack.alignment),
    INT(GL_PACK_ROW_LENGTH, pack.row_length),
    INT(GL_PACK_IMAGE_HEIGHT, pack.image_height),
    INT(GL_PACK_SKIP_PIXELS, pack.skip_pixels),
    INT(GL_PACK_SKIP_ROWS, pack.skip_rows),
    INT(GL_PACK_SKIP_IMAGES, pack.skip_images),
    VALUES(GL_PIXEL_PACK_BUFFER_BINDING_ARB, BUFFER, 1, pack.buffer),
    VALUES(GL_PIXEL_UNPACK_BUFFER_BINDING_ARB, BUFFER, 1, unpack.buffer),
    BOOL(GL_MAP_COLOR, pixel_mode.transfer.map_color),
    BOOL(GL_MAP_STENCIL, pixel_mode.transfer.map_stencil),
    INT(GL_INDEX_SHIFT, pixel_mode.transfer.index_shift),
    INT(GL_INDEX_OFFSET, pixel_mode.transfer.index_offset),
    FLOAT(GL_RED_SCALE, pixel_mode.transfer.scale.x),
    FLOAT(GL_GREEN_SCALE, pixel_mode.transfer.scale.y),
    FLOAT(GL_BLUE_SCALE, pixel_mode.transfer.scale.z),
    FLOAT(GL_ALPHA_SCALE, pixel_mode.transfer.scale.w),
    FLOAT(GL_DEPTH_SCALE, pixel_mode.transfer.depth_scale),
    FLOAT(GL_RED_BIAS, pixel_mode.transfer.bias.x),
    FLOAT(GL_GREEN_BIAS, pixel_mode.transfer.bias.y),
    FLOAT(GL_BLUE_BIAS, pixel_mode.transfer.bias.z),
    FLOAT(GL_ALPHA_BIAS, pixel_mode.transfer.bias.w),
    FLOAT(GL_DEPTH_BIAS, pixel_mode.transfer.depth_bias),
    FLOAT(GL_ZOOM_X, pixel_mode.zoom_x),
    FLOAT(GL_ZOOM_Y, pixel_mode.zoom_y),
    INT(GL_PIXEL_MAP_I_TO_I_SIZE, pixels.maps[0].size),
    INT(GL_PIXEL_MAP_S_TO_S_SIZE, pixels.maps[1].size),
    INT(GL_PIXEL_MAP_I_TO_R_SIZE, pixels.maps[2].size),
    INT(GL_PIXEL_MAP_I_TO_G_SIZE, pixels.maps[3].size),
    INT(GL_PIXEL_MAP_I_TO_B_SIZE, pixels.maps[4].size),
    INT(GL_PIXEL_MAP_I_TO_A_SIZE, pixels.maps[5].size),
    INT(GL_PIXEL_MAP_R_TO_R_SIZE, pixels.maps[6].size),
    INT(GL_PIXEL_MAP_G_TO_G_SIZE, pixels.maps[7].size),
    INT(GL_PIXEL_MAP_B_TO_B_SIZE, pixels.maps[8].size),
    INT(GL_PIXEL_MAP_A_TO_A_SIZE, pixels.maps[9].size),

    /* Evaluators */
    MAP_ENABLES(COLOR_4),
    MAP_ENABLES(INDEX),
    MAP_ENABLES(NORMAL),
    MAP_ENABLES(TEXTURE_COORD_1),
    MAP_ENABLES(TEXTURE_COORD_2),
    MAP_ENABLES(TEXTURE_COORD_3),
    MAP_ENABLES(TEXTURE_COORD_4),
    MAP_ENABLES(VERTEX_3),
    MAP_ENABLES(VERTEX_4),
    ENABLE(GL_AUTO_NORMAL, eval.auto_normal, 0),
    VALUES(GL_MAP1_GRID_DOMAIN, FLOAT, 2, eval.grid1_domain),
    VALUES(GL_MAP2_GRID_DOMAIN, FLOAT, 4, eval.grid2_domain),
    VALUES(GL_MAP1_GRID_SEGMENTS, INT, 1, eval.grid1_segments),
    VALUES(GL_MAP2_GRID_SEGMENTS, INT, 2, eval.grid2_segments),

    /* Hints and the rest */
    INT(GL_PERSPECTIVE_CORRECTION_HINT, hint.perspective),
    INT(GL_POINT_SMOOTH_HINT, hint.point_smooth),
    INT(GL_LINE_SMOOTH_HINT, hint.line_smooth),
    INT(GL_POLYGON_SMOOTH_HINT, hint.polygon_smooth),
    INT(GL_FOG_HINT, hint.fog),
    INT(GL_GENERATE_MIPMAP_HINT, hint.generate_mipmap),
    INT(GL_TEXTURE_COMPRESSION_HINT, hint.texture_compression),
    INT(GL_LIST_BASE, list_base),
    INT(GL_LIST_INDEX, lists.open_name),
    INT(GL_LIST_MODE, lists.open_mode),
    INT(GL_ATTRIB_STACK_DEPTH, attrib_stacks.server_depth),
    INT(GL_CLIENT_ATTRIB_STACK_DEPTH, attrib_stacks.client_depth),
    INT(GL_NAME_STACK_DEPTH, software.selection.depth),
    INT(GL_RENDER_MODE, render_mode),
    INT(GL_SELECTION_BUFFER_SIZE, software.selection.size),
    INT(GL_FEEDBACK_BUFFER_SIZE, software.feedback.size),
    INT(GL_FEEDBACK_BUFFER_TYPE, software.feedback.type),

    /* Limits */
    CAP(GL_SUBPIXEL_BITS, subpixel_bits),
    CAP(GL_MAX_TEXTURE_SIZE, max_size_2d),
    CAP(GL_MAX_RECTANGLE_TEXTURE_SIZE_ARB, max_size_2d),
    CAP(GL_MAX_3D_TEXTURE_SIZE, max_size_3d),
    CAP(GL_MAX_CUBE_MAP_TEXTURE_SIZE, max_size_cube),
    CAP(GL_MAX_RENDERBUFFER_SIZE_EXT, max_target_size),
    CONSTANT(GL_MAX_LIGHTS, MAX_LIGHTS),
    CONSTANT(GL_MAX_CLIP_PLANES, MAX_CLIP_PLANES),
    CONSTANT(GL_MAX_TEXTURE_UNITS, MAX_TEXTURE_UNITS),
    CONSTANT(GL_MAX_MODELVIEW_STACK_DEPTH, MAX_MODELVIEW_DEPTH),
    CONSTANT(GL_MAX_PROJECTION_STACK_DEPTH, MAX_PROJECTION_DEPTH),
    CONSTANT(GL_MAX_TEXTURE_STACK_DEPTH, MAX_TEXTURE_DEPTH),
    CONSTANT(GL_MAX_PIXEL_MAP_TABLE, MAX_PIXEL_MAP_SIZE),
    CONSTANT(GL_MAX_NAME_STACK_DEPTH, MAX_NAME_STACK_DEPTH),
    CONSTANT(GL_MAX_LIST_NESTING, MAX_LIST_NESTING),
    CONSTANT(GL_MAX_EVAL_ORDER, MAX_EVAL_ORDER),
    CONSTANT(GL_MAX_ATTRIB_STACK_DEPTH, MAX_ATTRIB_DEPTH),
    CONSTANT(GL_MAX_CLIENT_ATTRIB_STACK_DEPTH, MAX_ATTRIB_DEPTH),
    CONSTANT(GL_MAX_COLOR_ATTACHMENTS_EXT, MAX_COLOR_ATTACHMENTS),
    CONSTANT(GL_MAX_ELEMENTS_INDICES, BIT(20)),
    CONSTANT(GL_MAX_ELEMENTS_VERTICES, UINT16_MAX),
    CONSTANT(GL_NUM_COMPRESSED_TEXTURE_FORMATS, 3),
    CONSTANT(GL_AUX_BUFFERS, 0),
    CONSTANT(GL_RGBA_MODE, true),
    CONSTANT(GL_INDEX_MODE, false),
    CONSTANT(GL_INDEX_BITS, 0),
    CONSTANT(GL_STEREO, false),
    CONSTANT(GL_QUADS_FOLLOW_PROVOKING_VERTEX_CONVENTION_EXT, false),

    /* Of later versions. Programs and tracers ask without checking, and take an error for no units at all. */
    CONSTANT(GL_MAX_TEXTURE_COORDS, MAX_TEXTURE_UNITS),
    CONSTANT(GL_MAX_TEXTURE_IMAGE_UNITS, MAX_TEXTURE_UNITS),
    CONSTANT(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS, MAX_TEXTURE_UNITS),
    CONSTANT(GL_MAX_DRAW_BUFFERS, 1),
    CONSTANT(GL_MAX_VERTEX_TEXTURE_IMAGE_UNITS, 0),
    CONSTANT(GL_MAX_VERTEX_ATTRIBS, 0),
    CONSTANT(GL_MAX_VERTEX_UNIFORM_COMPONENTS, 0),
    CONSTANT(GL_MAX_FRAGMENT_UNIFORM_COMPONENTS, 0),
    CONSTANT(GL_MAX_VARYING_FLOATS, 0),
    CONSTANT(GL_CURRENT_PROGRAM, 0),
    CONSTANT(GL_CONTEXT_FLAGS, 0),
    CONSTANT(GL_CONTEXT_PROFILE_MASK, GL_CONTEXT_COMPATIBILITY_PROFILE_BIT),
    INT(GL_NUM_EXTENSIONS, extension_count),
};
/* clang-format on */

enum { SLOTS = 1024 };
_Static_assert(ARRAY_SIZE(state_rows) < SLOTS, "a search ends at a free slot");

static uint16_t slots[SLOTS]; /* one more than a row's index, by the hash of its name */
static StateEnable enables[ARRAY_SIZE(state_rows) * MAX_TEXTURE_UNITS];
static size_t enable_count;
static atomic_bool indexed;

static uint32_t home_of(GLenum pname)
{
    return (pname * 0x9e3779b1u >> 22) % SLOTS;
}

static void list_enables(const StateRow *row)
{
    const uint32_t units = row->unit == UNIT_NONE ? 1 : MAX_TEXTURE_UNITS;
    for (uint32_t unit = 0; unit < units; unit++)
        enables[enable_count++] =
            (StateEnable){.offset = row->offset + unit * row->unit_stride, .dirty = row->dirty};
}

static void index_rows(void)
{
    for (size_t i = 0; i < ARRAY_SIZE(state_rows); i++) {
        uint32_t slot = home_of(state_rows[i].pname);
        while (slots[slot])
            slot = (slot + 1) % SLOTS;
        slots[slot] = (uint16_t)(i + 1);
        if (state_rows[i].type == VALUE_ENABLE)
            list_enables(&state_rows[i]);
    }
    indexed = true;
}

static void ensure_indexed(void)
{
    static Once once = ONCE_INIT;
    if (UNLIKELY(!indexed))
        run_once(&once, index_rows);
}

StateEnables state_enables(void)
{
    ensure_indexed();
    return (StateEnables){.items = enables, .count = enable_count};
}

const StateRow *state_row(GLenum pname)
{
    ensure_indexed();
    for (uint32_t slot = home_of(pname); slots[slot]; slot = (slot + 1) % SLOTS)
        if (state_rows[slots[slot] - 1].pname == pname)
            return &state_rows[slots[slot] - 1];
    return NULL;
}
