/* glInterleavedArrays (section 2.8). */
#include <sys/mman.h>
#include <unistd.h>

#include "support/interleaved.h"
#include "support/window.h"

static void *pointer_of(GLenum name)
{
    void *pointer = NULL;
    glGetPointerv(name, &pointer);
    return pointer;
}

/* Each attribute then shows in the colour. */
static void light_and_texture(void)
{
    make_texture(GL_RGBA, 2, 2, (const Color[]){WHITE, 0x80ffffff, BLACK, BLACK});
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glEnable(GL_COLOR_MATERIAL);
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, FLOATS(0, 0, 0, 1));
}

static void expect_drawn(const Interleaving *row, int stride, const void *data)
{
    clear_to(CLEAR);
    glColor4f(1, 1, 1, 1);
    glNormal3f(0, 0, 1);
    glTexCoord2f(0.25f, 0.25f);
    glInterleavedArrays(row->format, stride, data);
    glDrawArrays(GL_QUADS, 0, 4);

    const double light = row->has_normal ? 0.8 : 1;
    const Color color = rgba(light * (row->texcoord_size ? 0.5 : 1), light * (row->color_size ? 0.6 : 1),
                             light * (row->color_size ? 0.2 : 1), row->color_size == 4 ? 0.8 : 1);
    expect_only(8, 8, 32, 32, color);
}

TEST(each_format_draws_at_any_stride_and_alignment)
{
    static _Alignas(16) uint8_t data[4 * 5000];
    light_and_texture();
    for (const Interleaving *row = interleavings; row < interleavings + COUNT(interleavings); row++) {
        const int strides[] = {0, row->stride + 1, on_mesa() /* which refuses more */ ? 2048 : 4100};
        for (int i = 0; i < COUNT(strides) * 2; i++) {
            const int stride = strides[i / 2], shift = i % 2 * 3;
            test_case("%s, stride %d, shifted by %d", row->name, stride, shift);
            write_corners(row, data + shift, stride ? stride : row->stride);
            expect_drawn(row, stride, data + shift);
        }
    }
}

TEST(no_byte_outside_the_elements_is_read)
{
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    uint8_t *pages = mmap(NULL, 3 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_int_equal(mprotect(pages + page, page, PROT_READ | PROT_WRITE), 0);
    light_and_texture();
    for (const Interleaving *row = interleavings; row < interleavings + COUNT(interleavings); row++) {
        const int stride = row->stride + 4;
        uint8_t *last_fit = pages + 2 * page - (3 * stride + row->stride);
        test_case("%s", row->name);
        write_corners(row, last_fit, stride);
        expect_drawn(row, stride, last_fit);

        write_corners(row, pages + page, stride);
        clear_to(CLEAR);
        glInterleavedArrays(row->format, stride, pages + page - (size_t)10 * stride);
        glDrawElements(GL_QUADS, 4, GL_UNSIGNED_BYTE, BYTES(10, 11, 12, 13));
        expect_count(CLEAR, SIZE * SIZE - 32 * 32);
    }
    munmap(pages, 3 * page);
}

TEST(each_format_sets_the_state_of_its_row)
{
    static const GLenum arrays[] = {GL_EDGE_FLAG_ARRAY,    GL_INDEX_ARRAY, GL_SECONDARY_COLOR_ARRAY,
                                    GL_FOG_COORD_ARRAY,    GL_COLOR_ARRAY, GL_NORMAL_ARRAY,
                                    GL_TEXTURE_COORD_ARRAY};
    static uint8_t data[64];
    for (int i = 0; i < 2 * COUNT(interleavings); i++) {
        const Interleaving *row = &interleavings[i / 2];
        const int stride = i % 2 ? 77 : row->stride;
        test_case("%s, stride %d", row->name, stride);
        for (int a = 0; a < COUNT(arrays); a++)
            (i % 2 ? glEnableClientState : glDisableClientState)(arrays[a]);
        glDisableClientState(GL_VERTEX_ARRAY);
        glInterleavedArrays(row->format, i % 2 ? stride : 0, data);

        assert_true(glIsEnabled(GL_VERTEX_ARRAY));
        assert_false(glIsEnabled(GL_EDGE_FLAG_ARRAY) || glIsEnabled(GL_INDEX_ARRAY));
        assert_true(on_mesa() /* which leaves these two on */ ||
                    !(glIsEnabled(GL_SECONDARY_COLOR_ARRAY) || glIsEnabled(GL_FOG_COORD_ARRAY)));
        assert_int_equal(glIsEnabled(GL_COLOR_ARRAY), row->color_size > 0);
        assert_int_equal(glIsEnabled(GL_NORMAL_ARRAY), row->has_normal);
        assert_int_equal(glIsEnabled(GL_TEXTURE_COORD_ARRAY), row->texcoord_size > 0);
        assert_int_equal(get_integer(GL_VERTEX_ARRAY_SIZE), row->position_size);
        assert_int_equal(get_integer(GL_VERTEX_ARRAY_TYPE), GL_FLOAT);
        assert_int_equal(get_integer(GL_VERTEX_ARRAY_STRIDE), stride);
        assert_ptr_equal(pointer_of(GL_VERTEX_ARRAY_POINTER), data + row->position_offset);
        if (row->color_size) {
            assert_int_equal(get_integer(GL_COLOR_ARRAY_SIZE), row->color_size);
            assert_int_equal(get_integer(GL_COLOR_ARRAY_TYPE), row->color_type);
            assert_int_equal(get_integer(GL_COLOR_ARRAY_STRIDE), stride);
            assert_ptr_equal(pointer_of(GL_COLOR_ARRAY_POINTER), data + row->color_offset);
        }
        if (row->has_normal) {
            assert_int_equal(get_integer(GL_NORMAL_ARRAY_STRIDE), stride);
            assert_ptr_equal(pointer_of(GL_NORMAL_ARRAY_POINTER), data + row->normal_offset);
        }
        if (row->texcoord_size) {
            assert_int_equal(get_integer(GL_TEXTURE_COORD_ARRAY_SIZE), row->texcoord_size);
            assert_int_equal(get_integer(GL_TEXTURE_COORD_ARRAY_STRIDE), stride);
            assert_ptr_equal(pointer_of(GL_TEXTURE_COORD_ARRAY_POINTER), data);
        }
    }
}

static void call_inside_begin(const void *data)
{
    glBegin(GL_POINTS);
    glInterleavedArrays(GL_V2F, 0, data);
    glEnd();
}

TEST(errors_leave_the_state_alone)
{
    static uint8_t data[64], other[64];
    glInterleavedArrays(GL_C3F_V3F, 0, data);
    glEnableClientState(GL_INDEX_ARRAY);
    expect_error(GL_INVALID_ENUM, glInterleavedArrays(GL_V2F - 1, 0, other));
    expect_error(GL_INVALID_ENUM, glInterleavedArrays(GL_T4F_C4F_N3F_V4F + 1, 0, other));
    expect_error(GL_INVALID_VALUE, glInterleavedArrays(GL_V2F, -1, other));
    expect_error(GL_INVALID_OPERATION, call_inside_begin(other));
    assert_true(glIsEnabled(GL_COLOR_ARRAY) && glIsEnabled(GL_INDEX_ARRAY));
    assert_int_equal(get_integer(GL_VERTEX_ARRAY_SIZE), 3);
    assert_ptr_equal(pointer_of(GL_VERTEX_ARRAY_POINTER), data + 12);
}

TEST(only_the_client_active_unit_is_touched)
{
    static uint8_t data[64];
    glEnableClientState(GL_TEXTURE_COORD_ARRAY);
    glClientActiveTexture(GL_TEXTURE3);
    glInterleavedArrays(GL_T4F_V4F, 0, data);
    assert_ptr_equal(pointer_of(GL_TEXTURE_COORD_ARRAY_POINTER), data);
    glInterleavedArrays(GL_V2F, 0, data);
    assert_false(glIsEnabled(GL_TEXTURE_COORD_ARRAY));
    glClientActiveTexture(GL_TEXTURE0);
    assert_true(glIsEnabled(GL_TEXTURE_COORD_ARRAY));
    assert_null(pointer_of(GL_TEXTURE_COORD_ARRAY_POINTER));
}

TEST(array_state_takes_effect_while_compiling_and_is_not_stored)
{
    static uint8_t data[64];
    glNewList(1, GL_COMPILE);
    glInterleavedArrays(GL_N3F_V3F, 0, data);
    assert_true(glIsEnabled(GL_NORMAL_ARRAY));
    glEndList();
    glInterleavedArrays(GL_V2F, 0, data);
    glCallList(1);
    assert_false(glIsEnabled(GL_NORMAL_ARRAY));
}

TEST(the_client_stack_saves_arrays_and_the_server_stack_does_not)
{
    static uint8_t data[64];
    glInterleavedArrays(GL_N3F_V3F, 0, data);
    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glInterleavedArrays(GL_V2F, 0, data);
    glPopAttrib();
    assert_false(glIsEnabled(GL_NORMAL_ARRAY));
    glPopClientAttrib();
    assert_true(glIsEnabled(GL_NORMAL_ARRAY));
    assert_ptr_equal(pointer_of(GL_VERTEX_ARRAY_POINTER), data + 12);
}

TEST(each_format_draws_from_a_buffer_object)
{
    uint8_t data[256 + 8] = {0};
    light_and_texture();
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    for (const Interleaving *row = interleavings; row < interleavings + COUNT(interleavings); row++) {
        test_case("%s", row->name);
        write_corners(row, data + 8, row->stride);
        glBufferData(GL_ARRAY_BUFFER, 8 + 4 * row->stride, data, GL_STATIC_DRAW);
        expect_drawn(row, 0, (const void *)8);
    }
}
