/* A port's life on a phone, through pumice.h. */
#include <string.h>

#include "device/context.h"

/* A red square in the bottom left corner, on grey. */
static void show_corner(void)
{
    uint32_t width, height;
    pumice_get_size(context, &width, &height);
    glViewport(0, 0, (GLsizei)width, (GLsizei)height);
    clear_to(0x808080ff);
    set_color(RED);
    glRecti(0, 0, SIZE / 4, SIZE / 4);
    assert_true(pumice_swap(context));
    glFinish();
}

/* Rows run down the display. */
static Color shown(uint32_t x, uint32_t y, uint32_t width)
{
    const uint8_t *pixel = screen_shown + (size_t)4 * (y * width + x);
    return (Color)pixel[0] << 24 | (Color)pixel[1] << 16 | (Color)pixel[2] << 8 | 255;
}

static void open_on_phone(void)
{
    use_profile("tiler");
    open_context();
    assert_true(pumice_attach(context, &phone_window));
}

static void expect_corner_shown(void)
{
    memset(screen_shown, 0, (size_t)4 * screen.width * screen.height);
    show_corner();
    assert_int_equal(shown(0, screen.height - 1, screen.width), RED);
}

TEST(each_rotation_turns_the_picture_clockwise)
{
    open_on_phone();
    for (int turns = 0; turns <= 4; turns++) {
        /* The display is SIZE wide and SIZE / 2 high, however it is held. */
        static const uint32_t corners[][2] = {
            {0, SIZE / 2 - 1}, {0, 0}, {SIZE - 1, 0}, {SIZE - 1, SIZE / 2 - 1}};
        uint32_t width, height;
        screen.width = turns % 2 ? SIZE / 2 : SIZE;
        screen.height = turns % 2 ? SIZE : SIZE / 2;
        screen.transform = 1 << turns % 4;
        show_corner();
        pumice_get_size(context, &width, &height);
        assert_true(width == screen.width && height == screen.height);
        for (int i = 0; i < 4; i++) {
            const Color color = shown(corners[i][0], corners[i][1], SIZE);
            expect(color == (i == turns % 4 ? RED : 0x808080ff), "after %d turns, corner %d is %08x", turns,
                   i, color);
        }
        expect_pixel(0, 0, RED);
    }
}

TEST(any_format_and_image_count_shows_the_same_colors)
{
    static const struct {
        VkFormat format;
        uint32_t images;
        size_t size;
        uint8_t red[3], grey[3];
    } formats[] = {
        {VK_FORMAT_B8G8R8A8_UNORM, 1, 4, {0, 0, 255}, {128, 128, 128}},
        {VK_FORMAT_R8G8B8A8_SRGB, 2, 4, {255, 0, 0}, {128, 128, 128}},
        {VK_FORMAT_R5G6B5_UNORM_PACK16, 8, 2, {0x00, 0xf8, 0x00}, {0x10, 0x84, 0x10}},
    };
    for (int i = 0; i < COUNT(formats); i++) {
        screen.format = formats[i].format;
        screen.image_count = formats[i].images;
        open_on_phone();
        for (int frame = 0; frame < 10; frame++)
            show_corner();
        assert_memory_equal(screen_shown + formats[i].size * SIZE * (SIZE - 1), formats[i].red, 3);
        assert_memory_equal(screen_shown, formats[i].grey, 3);
        close_context();
    }
}

TEST(a_cpu_copies_the_frame_that_a_gpu_would_draw)
{
    enum { WIDTH = SIZE / 2 + 3, HEIGHT = 2 * SIZE + 1 };
    static uint8_t pixels[HEIGHT][WIDTH][4];
    screen.width = WIDTH;
    screen.height = HEIGHT;
    screen.format = VK_FORMAT_B8G8R8A8_UNORM;
    screen.more_usage = VK_IMAGE_USAGE_TRANSFER_DST_BIT;
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++)
            memcpy(pixels[y][x], BYTES(x, y, 200, 255), 4);

    for (int bare = 0; bare < 2; bare++) {
        assert_true(pumice_set_option("bare", bare ? "1" : "0"));
        open_context();
        assert_true(pumice_attach(context, &phone_window));
        glDrawPixels(WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
        start_spying();
        assert_true(pumice_swap(context));
        glFinish();
        assert_int_equal(calls.passes, bare);
        for (uint32_t y = 0; y < HEIGHT; y++)
            for (uint32_t x = 0; x < WIDTH; x++)
                assert_int_equal(shown(x, HEIGHT - 1 - y, WIDTH), 200u << 24 | y << 16 | x << 8 | 255);
        close_context();
    }
}

TEST(pausing_keeps_textures_and_lists)
{
    open_on_phone();
    make_texture(GL_RGBA, 1, 1, (const Color[]){GREEN});
    glNewList(1, GL_COMPILE);
    fill_window(WHITE);
    glEndList();
    show_corner();
    pumice_detach(context);
    assert_true(pumice_make_current(NULL) && pumice_make_current(context) && pumice_swap(context));
    assert_int_equal(screen.presents, 1);

    assert_true(pumice_attach(context, &phone_window));
    glCallList(1);
    assert_true(pumice_swap(context));
    glFinish();
    assert_int_equal(shown(9, 9, SIZE), GREEN);
}

TEST(an_outdated_or_lost_surface_is_rebuilt)
{
    static const VkResult troubles[] = {VK_ERROR_OUT_OF_DATE_KHR, VK_ERROR_SURFACE_LOST_KHR};
    open_on_phone();
    show_corner();
    for (int i = 0; i < COUNT(troubles); i++) {
        screen.next_acquire = troubles[i];
        expect_corner_shown();
        screen.next_present = troubles[i];
        show_corner();
        expect_corner_shown();
    }
    assert_true(screen.swapchains_created == 5 && screen.surfaces_created == 3);
    assert_string_equal(logged, "");
}

TEST(a_hidden_or_empty_window_shows_nothing_and_comes_back)
{
    open_on_phone();
    screen.hidden = true;
    show_corner();
    screen.width = screen.height = 0;
    show_corner();
    assert_int_equal(screen.presents, 0);
    screen.width = screen.height = SIZE;
    screen.hidden = false;
    expect_corner_shown();
}

TEST(the_hud_is_shown_and_never_read_back)
{
    assert_true(pumice_set_option("hud", "on"));
    open_on_phone();
    show_corner();
    show_corner();
    assert_int_not_equal(shown(0, 0, SIZE), 0x808080ff);
    glReadBuffer(GL_FRONT);
    expect_rect(0, SIZE / 2, SIZE, SIZE / 2, 0x808080ff);
}

TEST(buffers_depth_and_exact_counts_work_on_a_tiler)
{
    static const GLfloat square[] = {8, 8, 40, 8, 40, 40, 8, 40};
    for (int samples = 1; samples <= 4; samples += 3) {
        GLuint counted;
        use_profile("tiler");
        context = pumice_create(&(PumiceConfig){8, 24, 8, .samples = samples, .width = SIZE, .height = SIZE});
        assert_true(pumice_make_current(context));
        project_to_pixels();
        clear_to(CLEAR);
        glBindBuffer(GL_ARRAY_BUFFER, 1);
        glBufferData(GL_ARRAY_BUFFER, sizeof square, square, GL_STATIC_DRAW);
        glInterleavedArrays(GL_V2F, 0, NULL);
        glEnable(GL_DEPTH_TEST);
        glBeginQuery(GL_SAMPLES_PASSED, 1);
        glDrawArrays(GL_QUADS, 0, 4);
        glBufferSubData(GL_ARRAY_BUFFER, 8, 16, FLOATS(48, 8, 48, 40));
        glDrawArrays(GL_QUADS, 0, 4);
        glEndQuery(GL_SAMPLES_PASSED);
        glGetQueryObjectuiv(1, GL_QUERY_RESULT, &counted);
        assert_int_equal(counted, 40 * 32 * samples);
        expect_only(8, 8, 40, 32, WHITE);
        expect_near(read_depth(9, 9), 0.5, 1e-6);
        close_context();
    }
}

TEST(contexts_share_and_resize_off_screen)
{
    open_context();
    const GLuint texture = make_texture(GL_RGBA, 1, 1, (const Color[]){GREEN});
    PumiceContext *other = pumice_create(&(PumiceConfig){.share = context});
    close_context();
    context = other;
    assert_true(pumice_resize(context, SIZE, SIZE) && pumice_make_current(context));
    glBindTexture(GL_TEXTURE_2D, texture);
    glEnable(GL_TEXTURE_2D);
    ((void (*)(GLint, GLint, GLint, GLint))pumice_get_proc_address("glRecti"))(-1, -1, 1, 1);
    expect_window(GREEN);
}

TEST(bad_requests_fail_with_a_message)
{
    assert_null(pumice_create(&(PumiceConfig){.depth_bits = 64}));
    assert_false(pumice_set_option("vsync", "sometimes") || pumice_set_option("speed", "1"));
    assert_null(pumice_get_proc_address("glCreateShader"));
    open_context();
    assert_false(pumice_attach(context, &(PumiceWindow){.system = PUMICE_WINDOW_X11}) ||
                 pumice_begin_capture(context, NULL));
    assert_true(count_in_log("\n") == 5 && count_in_log("program|off|on") == 1);
}

TEST(at_the_debug_level_errors_and_slow_paths_explain_themselves)
{
    open_context();
    glLineWidth(-2);
    assert_string_equal(logged, "");
    assert_true(pumice_set_option("log", "debug"));
    glLineWidth(-2);
    assert_int_equal(glGetError(), GL_INVALID_VALUE);
    assert_int_equal(count_in_log("GL_INVALID_VALUE in glLineWidth: width -2"), 1);
    glCopyPixels(0, 0, 1, 1, GL_STENCIL);
    glCopyPixels(0, 0, 1, 1, GL_STENCIL);
    assert_int_equal(count_in_log("slow path"), 1);
}

TEST(a_call_with_no_context_does_nothing)
{
    GLint value = 7;
    glBegin(GL_POINTS);
    glVertex2f(0, 0);
    glGetIntegerv(GL_MAX_LIGHTS, &value);
    assert_true(value == 7 && !glGetString(GL_VENDOR) && !glGenLists(1));
}
