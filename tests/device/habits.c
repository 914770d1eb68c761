/* What ordinary habits of old programs cost a GPU in a steady frame. */
#include <string.h>

#include "device/context.h"

enum { WARM_ROUNDS = 2, FRAMES_A_ROUND = 4, MB = 1000 * 1000, MEBIBYTE = 1 << 20 };

/* Each is for one frame, rounded up. */
typedef struct Cost {
    uint64_t passes, barriers, resolving_passes, resolve_commands;
    uint64_t allocations; /* of device memory, buffers and images */
    uint64_t bytes_allocated, bytes_copied, bytes_invalidated, host_bytes_read, write_combined_bytes_read;
} Cost;

static int frame_number;

static uint64_t a_frame(uint64_t total)
{
    return (total + FRAMES_A_ROUND - 1) / FRAMES_A_ROUND;
}

/* The frames of a round overlap on the device, as a program's do. Only the last round counts. */
static Cost measure(void (*draw_frame)(void))
{
    frame_number = 0;
    for (int round = 0; round <= WARM_ROUNDS; round++) {
        start_spying();
        host_watch(round == WARM_ROUNDS);
        for (int i = 0; i < FRAMES_A_ROUND; i++) {
            frame_number++;
            draw_frame();
            assert_true(pumice_swap(context));
        }
    }
    glFinish();
    host_watch(false);
    const Cost cost = {
        .passes = a_frame(calls.passes),
        .barriers = a_frame(calls.barriers),
        .resolving_passes = calls.resolving_passes / FRAMES_A_ROUND,
        .resolve_commands = a_frame(calls.resolve_commands),
        .allocations = a_frame(calls.memory_allocations + calls.buffers_created + calls.images_created),
        .bytes_allocated = a_frame(calls.bytes_allocated),
        .bytes_copied = a_frame(calls.bytes_copied),
        .bytes_invalidated = a_frame(calls.bytes_invalidated),
        .host_bytes_read = a_frame(calls.host_bytes_read),
        .write_combined_bytes_read = a_frame(calls.write_combined_bytes_read),
    };
    print_message("a frame: %u passes, %u barriers, %u allocations; MB allocated %.2f, copied %.2f, "
                  "invalidated %.2f, read by the host %.2f\n",
                  (unsigned)cost.passes, (unsigned)cost.barriers, (unsigned)cost.allocations,
                  (double)cost.bytes_allocated / MB, (double)cost.bytes_copied / MB,
                  (double)cost.bytes_invalidated / MB, (double)cost.host_bytes_read / MB);
    return cost;
}

/* Differs from draw to draw and from frame to frame, so that data which is early or stale shows. */
static Color color_of(int draw, int frame)
{
    return (Color)(draw & 255) << 24 | (Color)(draw >> 8) << 16 | (Color)(16 * frame & 255) << 8 | 255;
}

static void expect_shown(int x, int y, Color color)
{
    const Color shown = screen_pixel((uint32_t)x, (uint32_t)y);
    expect(shown == color, "(%d, %d) shows %08x, not %08x", x, y, shown, color);
}

/* A cell is a pixel. They are counted along the rows, and each draw has its own. */
static void expect_cells_shown(int count)
{
    for (int cell = 0; cell < SIZE * SIZE; cell++)
        expect_shown(cell % SIZE, cell / SIZE, cell < count ? color_of(cell, frame_number) : BLACK);
}

/* Buffer objects */

enum { REWRITES = 200, APPENDS = 3000 };

typedef struct Quad {
    struct {
        GLubyte color[4];
        GLfloat x, y;
    } corners[4];
} Quad;

static Quad quad_in(int cell)
{
    const Color color = color_of(cell, frame_number);
    const int left = cell % SIZE, bottom = cell / SIZE;
    Quad quad;
    for (int i = 0; i < 4; i++) {
        memcpy(quad.corners[i].color, BYTES(color >> 24, color >> 16 & 255, color >> 8 & 255, 255), 4);
        quad.corners[i].x = (GLfloat)(left + (i == 1 || i == 2));
        quad.corners[i].y = (GLfloat)(bottom + (i >= 2));
    }
    return quad;
}

static void open_window_with_buffer(GLsizeiptr size)
{
    static const GLubyte zeros[4 * MEBIBYTE];
    open_window();
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glBufferData(GL_ARRAY_BUFFER, size, zeros, GL_DYNAMIC_DRAW);
    glInterleavedArrays(GL_C4UB_V2F, 0, NULL);
}

static void write_and_draw(int cell, int place)
{
    const Quad quad = quad_in(cell);
    glBufferSubData(GL_ARRAY_BUFFER, place * (GLintptr)sizeof quad, sizeof quad, &quad);
    glDrawArrays(GL_QUADS, 4 * place, 4);
}

static void rewrite_the_start(void)
{
    clear_to(BLACK);
    for (int i = 0; i < REWRITES; i++)
        write_and_draw(i, 0);
}

TEST_ON_GPUS(rewriting_the_start_of_a_buffer_keeps_the_pass)
{
    open_window_with_buffer(MEBIBYTE);
    const Cost cost = measure(rewrite_the_start);
    expect_cells_shown(REWRITES);
    expect_at_most(cost.passes, 3);
}

static void orphan_and_write(void)
{
    clear_to(BLACK);
    for (int i = 0; i < REWRITES; i++) {
        glBufferData(GL_ARRAY_BUFFER, MEBIBYTE, NULL, GL_STREAM_DRAW);
        write_and_draw(i, 0);
    }
}

TEST_ON_GPUS(orphaning_a_buffer_copies_little_and_allocates_nothing)
{
    open_window_with_buffer(MEBIBYTE);
    const Cost cost = measure(orphan_and_write);
    expect_cells_shown(REWRITES);
    expect_at_most(cost.bytes_copied, 2 * MB);
    expect_at_most(cost.allocations, 0);
}

static void append(void)
{
    clear_to(BLACK);
    for (int i = 0; i < APPENDS; i++)
        write_and_draw(i, i);
}

TEST_ON_GPUS(appending_to_a_buffer_needs_few_barriers)
{
    open_window_with_buffer(MEBIBYTE);
    const Cost cost = measure(append);
    expect_cells_shown(APPENDS);
    expect_at_most(cost.barriers, 30);
}

static void map_and_write(void)
{
    clear_to(BLACK);
    for (int i = 0; i < REWRITES; i++) {
        Quad *quads = glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY);
        assert_non_null(quads);
        quads[i] = quad_in(i);
        assert_true(glUnmapBuffer(GL_ARRAY_BUFFER));
        glDrawArrays(GL_QUADS, 4 * i, 4);
    }
}

TEST_ON_GPUS(mapping_a_large_buffer_costs_what_is_drawn)
{
    enum { PAGE = 4096 }; /* for each draw, which is a thousandth of the buffer */
    open_window_with_buffer(4 * MEBIBYTE);
    const Cost cost = measure(map_and_write);
    expect_cells_shown(REWRITES);
    expect_at_most(cost.bytes_copied + cost.host_bytes_read, REWRITES * PAGE);
}

/* Textures */

enum { UPDATES = 100, TILE = 16, SPACING = 6, A_ROW = 10 };

static int texture_side;
static bool reuses_tile;

static void update_tiles(void)
{
    clear_to(BLACK);
    for (int i = 0; i < UPDATES; i++) {
        Color texels[TILE * TILE];
        for (int k = 0; k < COUNT(texels); k++)
            texels[k] = color_of(i, frame_number);
        const int tile = reuses_tile ? 0 : i, s = tile % A_ROW * TILE, t = tile / A_ROW * TILE;
        glTexSubImage2D(GL_TEXTURE_2D, 0, s, t, TILE, TILE, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);

        glBegin(GL_TRIANGLES);
        for (int corner = 0; corner < 3; corner++) {
            const int right = corner == 1, up = corner == 2;
            glTexCoord2d((double)(s + right * TILE) / texture_side, (double)(t + up * TILE) / texture_side);
            glVertex2i(i % A_ROW * SPACING + 4 * right, i / A_ROW * SPACING + 4 * up);
        }
        glEnd();
    }
}

static void expect_cheap_tiles(int side, bool reuse)
{
    use_profile("tiler");
    open_window();
    make_texture(GL_RGBA, side, side, NULL);
    texture_side = side;
    reuses_tile = reuse;
    const Cost cost = measure(update_tiles);
    for (int i = 0; i < UPDATES; i++)
        expect_shown(i % A_ROW * SPACING + 1, i / A_ROW * SPACING + 1, color_of(i, frame_number));
    expect_at_most(cost.passes, 8);
    expect_at_most(cost.bytes_copied, 8 * MB);
}

TEST(filling_a_large_texture_between_draws_suits_a_tiler)
{
    expect_cheap_tiles(512, false);
}

TEST(filling_a_small_texture_between_draws_suits_a_tiler)
{
    expect_cheap_tiles(256, false);
}

TEST(rewriting_a_tile_of_a_large_texture_between_draws_suits_a_tiler)
{
    expect_cheap_tiles(512, true);
}

TEST(rewriting_a_tile_of_a_small_texture_between_draws_suits_a_tiler)
{
    expect_cheap_tiles(256, true);
}

/* The framebuffer */

static void add_a_cell(void)
{
    glClear(GL_DEPTH_BUFFER_BIT);
    set_color(color_of(0, frame_number));
    draw_square((float)frame_number, 0, 1);
}

TEST_ON_GPUS(color_that_is_not_cleared_is_not_copied)
{
    open_window();
    glEnable(GL_DEPTH_TEST);
    clear_to(BLACK);
    const Cost cost = measure(add_a_cell);
    for (int x = 0; x < SIZE; x++)
        expect_shown(x, 0, x >= 1 && x <= frame_number ? color_of(0, x) : BLACK);
    expect_at_most(cost.bytes_copied, 0);
    /* One draws and one presents. A third could be the same copy by other means. */
    expect_at_most(cost.passes, 2);
}

enum { WIDE = 2560, HIGH = 1440 };

/* The right edge halves a column of pixels, so that two of each one's four samples are covered. */
static void cover_half_a_column(void)
{
    clear_to(BLACK);
    set_color(frame_number % 2 ? RED : GREEN);
    glRectf(0, 0, 8.5f * SIZE / WIDE, SIZE);
}

TEST_ON_GPUS(a_large_multisampled_frame_resolves_in_its_pass_and_allocates_nothing)
{
    screen.width = WIDE;
    screen.height = HIGH;
    open_context_of(WIDE, HIGH, 4);
    assert_true(pumice_attach(context, &phone_window));
    glEnable(GL_DEPTH_TEST);
    const Cost cost = measure(cover_half_a_column);
    expect_shown(7, HIGH - 1, GREEN);
    expect_shown(9, 0, BLACK);
    assert_true(colors_agree(screen_pixel(8, HIGH / 2), rgba(0, 0.5, 0, 1), 1));
    expect_at_most(cost.allocations, 0);
    expect_at_most(cost.resolve_commands, 0);
    assert_int_equal(cost.resolving_passes, 1);
}

/* Immediate mode */

enum { LONG_PRIMITIVE = 150000, TRIANGLES_A_CELL = 12 };

/* Every twelfth triangle covers a cell, so that vertices from all through the primitive show. The others have
 * no area. */
static void draw_long_primitive(void)
{
    clear_to(BLACK);
    glBegin(GL_TRIANGLES);
    for (int i = 0; i < LONG_PRIMITIVE / 3; i++) {
        const int cell = i / TRIANGLES_A_CELL, x = cell % SIZE, y = cell / SIZE;
        const float side = i % TRIANGLES_A_CELL ? 0 : 1.25f;
        const Color color = color_of(cell, frame_number);
        for (int corner = 0; corner < 3; corner++) {
            glColor3f((float)(color >> 24) / 255, (float)(color >> 16 & 255) / 255,
                      (float)(color >> 8 & 255) / 255);
            glVertex3f((float)x + (corner == 1 ? side : 0), (float)y + (corner == 2 ? side : 0), 0);
        }
    }
    glEnd();
}

TEST_ON_GPUS(a_long_primitive_is_not_read_back_from_write_combined_memory)
{
    enum { A_PRIMITIVE = 4 * 64 }; /* a quad of large vertices */
    open_window();
    const Cost cost = measure(draw_long_primitive);
    expect_cells_shown(SIZE * SIZE);
    expect_at_most(cost.write_combined_bytes_read, A_PRIMITIVE);
}

/* Outlines */

enum { MESH_VERTICES = 12000 };

static GLenum mesh_mode;

static void draw_mesh(void)
{
    clear_to(BLACK);
    glDrawArrays(mesh_mode, 0, MESH_VERTICES);
    glCallList(1);
}

TEST_ON_GPUS(an_outlined_mesh_in_a_buffer_or_a_list_is_not_touched_by_the_host)
{
    static GLfloat positions[MESH_VERTICES][2];
    for (int i = 0; i < MESH_VERTICES; i++) {
        positions[i][0] = (float)(i / 2 % 50) + 0.5f;
        positions[i][1] = (float)(i / 100 % 60 + i % 2) + 0.5f;
    }
    open_window();
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glBufferData(GL_ARRAY_BUFFER, sizeof positions, positions, GL_STATIC_DRAW);
    glInterleavedArrays(GL_V2F, 0, NULL);
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    for (mesh_mode = GL_TRIANGLES; mesh_mode <= GL_QUAD_STRIP; mesh_mode++) {
        test_case("mode %u", mesh_mode);
        glNewList(1, GL_COMPILE);
        glDrawArrays(mesh_mode, 0, MESH_VERTICES);
        glEndList();
        const Cost cost = measure(draw_mesh);
        expect_shown(0, 0, WHITE);
        expect_at_most(cost.host_bytes_read + cost.bytes_copied, MESH_VERTICES);
        expect_at_most(cost.allocations, 0);
    }
}

/* Locked arrays */

enum { LOCKED_QUADS = 3000, LOCKED_PASSES = 4 };

static GLfloat locked_positions[4 * LOCKED_QUADS][4];

static void open_with_locked_positions(void)
{
    for (int i = 0; i < COUNT(locked_positions); i++) {
        const Quad quad = quad_in(i / 4);
        memcpy(locked_positions[i], FLOATS(quad.corners[i % 4].x, quad.corners[i % 4].y, 0, 1),
               sizeof *locked_positions);
    }
    open_context();
    glVertexPointer(3, GL_FLOAT, sizeof *locked_positions, locked_positions);
    glEnableClientState(GL_VERTEX_ARRAY);
    glLockArraysEXT(0, COUNT(locked_positions));
}

TEST_ON_GPUS(locked_positions_are_streamed_once_for_all_passes)
{
    static GLubyte colors[4 * LOCKED_QUADS][4];
    open_with_locked_positions();
    glColorPointer(4, GL_UNSIGNED_BYTE, 0, colors);
    glEnableClientState(GL_COLOR_ARRAY);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    clear_to(CLEAR);
    start_spying();
    host_watch(true);
    for (int pass = 0; pass < LOCKED_PASSES; pass++) {
        memset(colors, 16 << pass, sizeof colors);
        glDrawArrays(GL_QUADS, 0, COUNT(locked_positions));
    }
    host_watch(false);
    glUnlockArraysEXT();
    expect_count(0xf0f0f0f0, LOCKED_QUADS);

    assert_int_equal(calls.draws, LOCKED_PASSES);
    for (int pass = 1; pass < LOCKED_PASSES; pass++)
        assert_true(calls.draw[pass].buffer == calls.draw[0].buffer &&
                    calls.draw[pass].offset == calls.draw[0].offset);
    expect_at_most(calls.write_combined_bytes_read, 0);
}

/* Scratch memory */

static void draw_many_elements(void)
{
    enum { ELEMENTS = 1500000 }; /* their vertices fit in no block that the allocator already has */
    static GLfloat origins[ELEMENTS][4];
    glVertexPointer(4, GL_FLOAT, 0, origins);
    glEnableClientState(GL_VERTEX_ARRAY);
    glBegin(GL_TRIANGLES);
    for (int i = 0; i < ELEMENTS; i++)
        glArrayElement(i);
    glEnd();
}

static void finish(void)
{
    glFinish();
}

static void swap(void)
{
    assert_true(pumice_swap(context));
}

TEST(the_scratch_memory_of_a_huge_draw_is_given_back_at_the_frames_end)
{
    enum { FRAMES_TO_FORGET = 200 };
    void (*const endings[])(void) = {finish, swap};
    for (int i = 0; i < COUNT(endings); i++) {
        test_case("ending %d", i);
        open_context();
        fill_window(RED);
        expect_window(RED);
        endings[i]();
        const int64_t host = live.host_bytes, device = live.device_bytes;
        draw_many_elements();
        expect(live.host_bytes > host + 4 * MEBIBYTE, "the draw needs too little memory to tell");
        endings[i]();
        expect_at_most(live.host_bytes, host + MEBIBYTE);

        for (int frame = 0; frame < FRAMES_TO_FORGET; frame++) {
            fill_window(GREEN);
            endings[i]();
        }
        expect_window(GREEN);
        expect_at_most(live.device_bytes, device);
        close_context();
    }
}

/* Pixel rectangles and clears */

TEST_ON_GPUS(a_large_plain_rectangle_needs_no_draw)
{
    static Color pixels[SIZE * SIZE] = {GREEN};
    open_context();
    start_spying();
    glDrawPixels(SIZE, SIZE, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, pixels);
    glWindowPos2i(1, 0);
    glCopyPixels(0, 0, SIZE, SIZE, GL_COLOR);
    expect_only(0, 0, 2, 1, GREEN);
    expect_at_most(calls.draws, 0);
}

enum { SMALL_CLEARS = 1000 };

static void clear_small_rectangles(void)
{
    open_context();
    fill_window(RED);
    start_spying();
    glEnable(GL_SCISSOR_TEST);
    for (int cell = 0; cell < SMALL_CLEARS; cell++) {
        glScissor(cell % SIZE, cell / SIZE, 1, 1);
        clear_to(GREEN);
    }
    expect_count(GREEN, SMALL_CLEARS);
}

TEST(a_cpu_draws_most_of_many_small_clears)
{
    clear_small_rectangles();
    expect_at_most(calls.clears_in_passes, SMALL_CLEARS / 2);
}

TEST_ON_GPUS(many_small_clears_need_no_draw)
{
    clear_small_rectangles();
    expect_at_most(calls.draws, 0);
}

/* Reading pixels */

TEST_ON_GPUS(probes_with_no_draw_between_them_seldom_wait)
{
    enum { SIDE = 500, PROBES = 1000, WAITS_A_BUFFER = 3 };
    open_context_of(SIDE, SIDE, 0);
    glClearStencil(7);
    clear_to(GREEN);
    start_spying();
    random_seed(1);
    for (int i = 0; i < PROBES; i++) {
        const int x = (int)random_below(SIDE), y = (int)random_below(SIDE);
        assert_int_equal(read_pixel(x, y), GREEN);
        assert_true(read_depth(x, y) == 1);
        assert_int_equal(read_stencil(x, y), 7);
    }
    expect_at_most(calls.waits, 3 * WAITS_A_BUFFER);
}

static void read_one_pixel(void)
{
    clear_to(color_of(0, frame_number));
    assert_int_equal(read_pixel(5, 7), color_of(0, frame_number));
}

TEST(reading_one_pixel_invalidates_one_atom)
{
    use_profile("tiler");
    open_context();
    const Cost cost = measure(read_one_pixel);
    expect_at_most(cost.bytes_invalidated, profile->atom_size);
}

enum { READ_WIDTH = 2048, READ_HEIGHT = 1152 }; /* 9.4 MB */

static void read_everything(void)
{
    static Color pixels[READ_HEIGHT][READ_WIDTH];
    clear_to(color_of(0, frame_number));
    set_color(color_of(1, frame_number));
    glRecti(0, SIZE / 2, SIZE, SIZE);
    glReadPixels(0, 0, READ_WIDTH, READ_HEIGHT, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, pixels);
    for (int y = 0; y < READ_HEIGHT; y++) {
        const Color wanted = color_of(y >= READ_HEIGHT / 2, frame_number);
        for (int x = 0; x < READ_WIDTH; x++)
            expect(pixels[y][x] == wanted, "pixel (%d, %d) is %08x, not %08x", x, y, pixels[y][x], wanted);
    }
}

TEST_ON_GPUS(reading_a_large_picture_allocates_nothing)
{
    open_context_of(READ_WIDTH, READ_HEIGHT, 0);
    const Cost cost = measure(read_everything);
    expect_at_most(cost.allocations, 0);
    expect_at_most(cost.write_combined_bytes_read, 0);
}
