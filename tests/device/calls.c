/* What GL's calls become in Vulkan. */
#include <string.h>
#include <unistd.h>

#include "device/context.h"
#include "support/interleaved.h"

enum { POSITION, NORMAL, COLOR, TEXCOORD = 5 }; /* the shader's locations */

static const VkFormat floats[] = {0, VK_FORMAT_R32_SFLOAT, VK_FORMAT_R32G32_SFLOAT,
                                  VK_FORMAT_R32G32B32_SFLOAT, VK_FORMAT_R32G32B32A32_SFLOAT};

static void need_every_attribute(void)
{
    open_context();
    make_texture(GL_RGBA, 1, 1, (const Color[]){WHITE});
    glEnable(GL_LIGHTING);
    glEnable(GL_COLOR_MATERIAL);
}

static void spy_on_quad(void)
{
    start_spying();
    glDrawArrays(GL_QUADS, 0, 4);
    glFinish();
    assert_int_equal(calls.draws, 1);
}

static void expect_attribute(int location, VkFormat format, int offset)
{
    const VkVertexInputAttributeDescription *found = &calls.draw->attributes[location];
    expect(found->format == format && (!format || (int)found->offset == offset) && !found->binding,
           "location %d has format %d at %u in binding %u", location, found->format, found->offset,
           found->binding);
}

static void expect_one_binding(const Interleaving *row, int stride)
{
    spy_on_quad();
    assert_int_equal(calls.draw->binding_count, 1);
    assert_int_equal(calls.draw->strides[0], stride);
    expect_attribute(POSITION, floats[row->position_size], row->position_offset);
    expect_attribute(NORMAL, floats[row->has_normal ? 3 : 0], row->normal_offset);
    expect_attribute(COLOR,
                     row->color_type == GL_UNSIGNED_BYTE ? VK_FORMAT_R8G8B8A8_UNORM : floats[row->color_size],
                     row->color_offset);
    expect_attribute(TEXCOORD, floats[row->texcoord_size], 0);
}

TEST(each_format_is_one_binding_however_it_was_specified)
{
    _Alignas(4) uint8_t data[4 * 64];
    need_every_attribute();
    for (const Interleaving *row = interleavings; row < interleavings + COUNT(interleavings); row++) {
        test_case("%s", row->name);
        write_corners(row, data, row->stride);
        glInterleavedArrays(row->format, 0, data);
        expect_one_binding(row, row->stride);

        write_corners(row, data, 64);
        glVertexPointer(row->position_size, GL_FLOAT, 64, data + row->position_offset);
        glNormalPointer(GL_FLOAT, 64, data + row->normal_offset);
        if (row->color_size)
            glColorPointer(row->color_size, row->color_type, 64, data + row->color_offset);
        if (row->texcoord_size)
            glTexCoordPointer(row->texcoord_size, GL_FLOAT, 64, data);
        expect_one_binding(row, 64);
        assert_int_equal(calls.buffer_copies, 0);
    }
}

TEST(separate_arrays_are_separate_bindings_and_units_in_one_stride_are_not)
{
    static const GLfloat positions[4][2], normals[4][3], coordinates[4][4];
    need_every_attribute();
    glActiveTexture(GL_TEXTURE1);
    make_texture(GL_RGBA, 1, 1, (const Color[]){WHITE});
    glInterleavedArrays(GL_V2F, 0, positions);
    glNormalPointer(GL_FLOAT, 0, normals);
    glEnableClientState(GL_NORMAL_ARRAY);
    for (size_t unit = 0; unit < 2; unit++) {
        glClientActiveTexture(GL_TEXTURE0 + unit);
        glTexCoordPointer(2, GL_FLOAT, sizeof *coordinates, *coordinates + 2 * unit);
        glEnableClientState(GL_TEXTURE_COORD_ARRAY);
    }
    spy_on_quad();
    assert_int_equal(calls.draw->binding_count, 3);
    assert_int_equal(calls.draw->attributes[TEXCOORD].binding, calls.draw->attributes[TEXCOORD + 1].binding);
    assert_int_equal(calls.draw->attributes[TEXCOORD + 1].offset, 8);
}

TEST(a_buffer_is_bound_in_place_and_updated_without_waiting)
{
    uint8_t data[4 * 64];
    need_every_attribute();
    write_corners(&interleavings[11], data, 32);
    glInterleavedArrays(GL_T2F_N3F_V3F, 0, data);
    spy_on_quad();
    VkBuffer stream = calls.draw->buffer;
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glBufferData(GL_ARRAY_BUFFER, sizeof data, data, GL_STREAM_DRAW);
    glInterleavedArrays(GL_T2F_N3F_V3F, 0, NULL);
    expect_one_binding(&interleavings[11], 32);
    assert_true(calls.draw->buffer != stream && !calls.buffer_copies);

    start_spying();
    for (int i = 0; i < 5; i++) {
        glDrawArrays(GL_QUADS, 0, 4);
        glBufferSubData(GL_ARRAY_BUFFER, 0, 32, data);
        assert_non_null(glMapBuffer(GL_ARRAY_BUFFER, GL_READ_WRITE));
        glUnmapBuffer(GL_ARRAY_BUFFER);
    }
    assert_int_equal(calls.waits, 0);
    glFinish();
    assert_int_equal(calls.passes, 1);
}

static void draw_with_values(float v)
{
    glColor3f(v, 0, 0);
    glRotatef(v, 0, 0, 1);
    glLightfv(GL_LIGHT0, GL_POSITION, FLOATS(v, v, 1, 1));
    glLightf(GL_LIGHT0, GL_LINEAR_ATTENUATION, v);
    glMaterialf(GL_FRONT, GL_SHININESS, v);
    glFogf(GL_FOG_DENSITY, v);
    glAlphaFunc(GL_GREATER, v);
    glStencilFunc(GL_GEQUAL, (GLint)(9 * v), ~0u);
    glPolygonOffset(v, v);
    glViewport(0, 0, (GLsizei)(SIZE * v), SIZE);
    glClipPlane(GL_CLIP_PLANE0, (const GLdouble[]){v, 0, 0, 1});
    make_texture(GL_RGBA, 1, 1, (const Color[]){rgba(v, v, v, v)});
    draw_square(0, 0, 8);
}

TEST(a_change_of_values_or_of_unused_state_builds_no_pipeline)
{
    static const GLenum used[] = {GL_LIGHT0,       GL_FOG,        GL_ALPHA_TEST,
                                  GL_STENCIL_TEST, GL_DEPTH_TEST, GL_POLYGON_OFFSET_FILL,
                                  GL_CLIP_PLANE0};
    need_every_attribute();
    for (int i = 0; i < COUNT(used); i++)
        glEnable(used[i]);
    draw_with_values(1);
    start_spying();
    for (int i = 1; i < 5; i++)
        draw_with_values((float)i / 5);
    glLightf(GL_LIGHT3, GL_SPOT_CUTOFF, 20);
    glBlendFunc(GL_DST_COLOR, GL_ONE);
    glCullFace(GL_FRONT);
    glActiveTexture(GL_TEXTURE1);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_DECAL);
    draw_square(0, 0, 8);
    glFinish();
    assert_true(calls.draws >= 4 && calls.pipelines_built == 0);

    glFogi(GL_FOG_MODE, GL_LINEAR);
    draw_square(0, 0, 8);
    glFinish();
    assert_int_equal(calls.pipelines_built, 1);
}

TEST(tests_and_blending_build_pipelines_only_where_they_cannot_be_dynamic)
{
    static const GLenum switches[] = {GL_CULL_FACE, GL_DEPTH_TEST, GL_POLYGON_OFFSET_FILL, GL_STENCIL_TEST,
                                      GL_BLEND};
    for (int bare = 0; bare < 2; bare++) {
        close_context();
        assert_true(pumice_set_option("bare", bare ? "1" : "0"));
        open_context();
        glBlendFunc(GL_ONE, GL_ONE);
        draw_square(0, 0, 8);
        start_spying();
        for (int i = 0; i < COUNT(switches); i++) {
            glEnable(switches[i]);
            draw_square(0, 0, 8);
        }
        glFinish();
        assert_int_equal(calls.draws, COUNT(switches));
        assert_int_equal(calls.pipelines_built, bare ? COUNT(switches) : 0);
    }
}

TEST(draws_merge_across_matrices_materials_and_redundant_changes)
{
    need_every_attribute();
    glNewList(1, GL_COMPILE);
    for (int i = 0; i < 16; i++)
        draw_square((float)i, 0, 1);
    glEndList();
    start_spying();
    for (int i = 0; i < 100; i++) {
        glTranslatef(0, 0.5f, 0);
        glMaterialf(GL_FRONT, GL_SHININESS, (float)i);
        glEnable(GL_FOG);
        glDisable(GL_FOG);
        i < 50 ? draw_square(0, 0, 1) : glCallList(1);
    }
    glFinish();
    assert_int_equal(calls.draws, 2);
    assert_true(calls.draw[0].count == 50 * 6 && calls.draw[1].instances == 50);
}

TEST(materials_of_vertices_and_of_back_faces_do_not_end_a_batch)
{
    const int64_t blocks = live.host_blocks; /* the library keeps an option's text until it exits */
    assert_true(pumice_set_option("disable", "late-variants"));
    live.host_blocks = blocks;
    open_context();
    assert_true(pumice_set_option("disable", ""));
    glEnable(GL_LIGHTING);
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, GL_TRUE);
    start_spying();
    for (int i = 0; i < 30; i++) {
        glMaterialf(GL_FRONT_AND_BACK, GL_SHININESS, (float)i);
        draw_square((float)i, 0, 1);
    }
    for (int strip = 0; strip < 10; strip++) {
        glBegin(GL_TRIANGLE_STRIP);
        for (int i = 0; i < 100; i++) {
            glMaterialf(GL_BACK, GL_SHININESS, (float)i);
            glVertex2i(i / 2, strip + i % 2);
        }
        glEnd();
    }
    glFinish();
    assert_int_equal(calls.draws, 2);
}

static void draw_eight_objects(void)
{
    for (int i = 0; i < 8; i++) {
        glTranslatef(0, i % 2 ? -1.0f : 1.0f, 0);
        draw_square(0, 0, 1);
    }
}

TEST(a_cpu_builds_a_variant_for_merging_only_once_it_pays)
{
    open_context();
    start_spying();
    draw_eight_objects();
    glFinish();
    assert_int_equal(calls.draws, 8);
    assert_int_equal(calls.pipelines_built, 1);
    for (int i = 0; i < 7000; i++) {
        draw_eight_objects();
        glClear(GL_COLOR_BUFFER_BIT); /* which ends the batch */
    }
    glFinish();
    start_spying();
    draw_eight_objects();
    glFinish();
    assert_int_equal(calls.draws, 1);
}

TEST(sprites_that_do_not_overlap_are_grouped_by_state)
{
    open_context();
    glAlphaFunc(GL_GREATER, 0);
    clear_to(CLEAR);
    start_spying();
    for (int i = 0; i < 64; i++) {
        (i / 2 % 2 ? glEnable : glDisable)(GL_ALPHA_TEST);
        glColorMask(true, i % 2, false, true);
        draw_square((float)(i & 7) * 8, (float)(i >> 3) * 8, 5);
    }
    glFinish();
    assert_int_equal(calls.pipeline_binds, 2);
    for (int i = 0; i < 64; i++)
        expect_rect((i & 7) * 8, (i >> 3) * 8, 5, 5, i % 2 ? YELLOW : RED);
}

TEST(sprites_that_overlap_keep_their_order)
{
    GLuint textures[80];
    Color colors[COUNT(textures)];
    open_context();
    for (int i = 0; i < COUNT(textures); i++) {
        colors[i] = rgba(i / 255.0, 1, 0, 1);
        textures[i] = make_texture(GL_RGBA, 1, 1, &colors[i]);
    }
    for (int seed = 0; seed < 40; seed++) {
        test_case("seed %d", seed);
        random_seed((uint64_t)seed);
        Picture painted = {0};
        clear_to(CLEAR);
        for (int sprite = 0; sprite < 300; sprite++) {
            const int kind = (int)random_below(2 + 2 * (uint32_t)seed), side = 1 + (int)random_below(20),
                      left = (int)random_below(SIZE + 20) - 15, bottom = (int)random_below(SIZE + 20) - 15;
            glBindTexture(GL_TEXTURE_2D, textures[kind]);
            draw_square((float)left, (float)bottom, (float)side);
            for (int y = bottom < 0 ? 0 : bottom; y < bottom + side && y < SIZE; y++)
                for (int x = left < 0 ? 0 : left; x < left + side && x < SIZE; x++)
                    painted.pixels[y][x] = colors[kind];
        }
        const Picture drawn = take_picture();
        expect(!count_differences(&drawn, &painted, 0), "the pictures differ");
    }
}

TEST(a_line_of_text_is_one_draw)
{
    open_context();
    start_spying();
    for (int i = 0; i < 30; i++)
        glBitmap(2, 1, 0, 0, 2, 0, BYTES(0x40 + i));
    glFinish();
    assert_int_equal(calls.draws, 1);
}

static void draw_frame(void)
{
    clear_to(BLUE);
    for (int i = 0; i < 4; i++) {
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, BYTES(255, 0, 0, 255));
        draw_square(8 * (float)i, 0, 8);
        glFlush();
    }
    assert_true(pumice_swap(context));
}

TEST(an_ordinary_frame_suits_a_tiler_and_allocates_nothing)
{
    open_context();
    assert_true(pumice_attach(context, &phone_window));
    make_texture(GL_RGBA, 1, 1, NULL);
    glEnable(GL_DEPTH_TEST);
    for (int i = 0; i < 20; i++) {
        start_spying();
        draw_frame();
    }
    assert_int_equal(calls.passes, 2);
    assert_int_equal(calls.clears_in_passes + calls.image_copies + calls.allocations, 0);
    const VkAttachmentDescription *color = calls.pass[0].attachments, *depth = color + 1,
                                  *shown = calls.pass[1].attachments;
    assert_true(color->loadOp == VK_ATTACHMENT_LOAD_OP_CLEAR &&
                color->storeOp == VK_ATTACHMENT_STORE_OP_STORE);
    assert_true(depth->loadOp == VK_ATTACHMENT_LOAD_OP_CLEAR &&
                depth->stencilLoadOp == VK_ATTACHMENT_LOAD_OP_CLEAR);
    assert_true(depth->storeOp == VK_ATTACHMENT_STORE_OP_DONT_CARE &&
                depth->stencilStoreOp == VK_ATTACHMENT_STORE_OP_DONT_CARE);
    assert_true(calls.pass[1].attachment_count == 1 && shown->loadOp != VK_ATTACHMENT_LOAD_OP_LOAD);
}

TEST(a_draw_too_large_for_a_phones_pass_is_cut_and_loses_nothing)
{
    enum { COPIES = 200, PIXELS = SIZE * SIZE };
    static GLshort corners[COPIES][PIXELS][3][2];
    /* Each copy has its own share of the pixels; its other triangles have no area. */
    for (int pixel = 0; pixel < PIXELS; pixel++) {
        const GLshort x = (GLshort)(4 * (pixel % SIZE)), y = (GLshort)(4 * (pixel / SIZE));
        memcpy(corners[pixel % COPIES][pixel], (GLshort[]){x, y, x + 6, y, x, y + 6}, sizeof **corners);
    }
    for (int bare = 0; bare < 2; bare++) {
        close_context();
        assert_true(pumice_set_option("bare", bare ? "1" : "0"));
        open_context();
        start_spying();
        glScalef(0.25f, 0.25f, 1);
        glVertexPointer(2, GL_SHORT, 0, corners);
        glEnableClientState(GL_VERTEX_ARRAY);
        glBeginQuery(GL_SAMPLES_PASSED, 1);
        glDrawArrays(GL_TRIANGLES, 0, 3 * COPIES * PIXELS);
        glEndQuery(GL_SAMPLES_PASSED);
        expect_window(WHITE);
        GLuint samples;
        glGetQueryObjectuiv(1, GL_QUERY_RESULT, &samples);
        assert_int_equal(samples, PIXELS);
        assert_in_range(calls.largest_draw, 3, 1 << 21);
    }
}

TEST(a_bare_device_has_no_feature_and_only_presentation)
{
    open_context();
    assert_true(created.features > 0 && created.extensions > 1);
    close_context();
    assert_true(pumice_set_option("bare", "1"));
    open_context();
    assert_true(created.features == 0 && created.extensions == 1);
    assert_int_equal(get_integer(GL_MAX_TEXTURE_SIZE), 4096);
}

TEST(markers_and_labels_reach_vulkan_only_when_a_tool_listens)
{
    for (int listening = 0; listening < 2; listening++) {
        close_context();
        assert_true(pumice_set_option("validate", listening ? "1" : "0"));
        open_context();
        start_spying();
        glPushGroupMarkerEXT(0, "sky");
        glRecti(0, 0, 1, 1);
        glStringMarkerGREMEDY(4, "stars");
        glPopGroupMarkerEXT();
        glFinish();
        assert_string_equal(calls.labels, listening ? "sky|glRecti|star|" : "");
    }
}

/* Draws with an alpha test that has not been used yet, and returns the pipeline. */
static VkPipeline draw_with_alpha_test(GLenum function)
{
    glEnable(GL_ALPHA_TEST);
    glAlphaFunc(function, 1);
    clear_to(CLEAR);
    fill_window(GREEN);
    calls.draws = 0;
    expect_window((function - GL_NEVER) & 2 ? GREEN : CLEAR);
    return calls.draw->pipeline;
}

TEST(one_generic_pipeline_draws_new_states_until_their_variants_are_built)
{
    assert_true(pumice_set_option("shaders", "background"));
    open_context();
    draw_with_alpha_test(GL_LESS);
    while (live.pipelines < 2)
        usleep(10000);
    usleep(500000);

    VkPipeline generic = draw_with_alpha_test(GL_EQUAL);
    assert_ptr_equal(draw_with_alpha_test(GL_GREATER), generic);
    while (draw_with_alpha_test(GL_EQUAL) == generic)
        usleep(10000);
}
