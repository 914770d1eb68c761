/* Frames reach the screen, whatever the display does with the swapchain. */
#include "device/context.h"

enum { IMMEDIATE = 1 << VK_PRESENT_MODE_IMMEDIATE_KHR, MAILBOX = 1 << VK_PRESENT_MODE_MAILBOX_KHR };

static void swap_frame_of(Color color)
{
    clear_to(color);
    assert_true(pumice_swap(context));
}

static void open_red_window(void)
{
    open_window();
    swap_frame_of(RED);
    start_spying();
    assert_int_equal(screen_pixel(0, 0), RED);
}

static bool shows_green(void)
{
    return screen_pixel(0, 0) == GREEN;
}

static bool an_acquire_timed_out(void)
{
    return screen.acquires_timed_out > 0;
}

TEST_ON_GPUS(a_frame_whose_acquire_times_out_shows_without_another_call)
{
    open_red_window();
    screen.next_acquire = VK_TIMEOUT;
    swap_frame_of(GREEN);
    expect(eventually(shows_green), "the frame was never shown");
    assert_int_equal(screen.acquires_timed_out, 1);
}

static void swap_frames_while_hidden(void)
{
    open_red_window();
    screen.hidden = true;
    for (int i = 0; i < 5; i++)
        swap_frame_of(BLUE);
    swap_frame_of(GREEN);
    assert_true(eventually(an_acquire_timed_out));
    assert_int_equal(screen_pixel(0, 0), RED);
}

TEST_ON_GPUS(a_window_that_comes_back_shows_the_last_frame_and_not_the_next)
{
    swap_frames_while_hidden();
    fill_window(YELLOW);
    glFlush();
    screen.hidden = false;
    expect(eventually(shows_green), "the screen shows %08x", screen_pixel(0, 0));
    expect_window(YELLOW);
}

TEST_ON_GPUS(finishing_shows_a_frame_whose_acquire_timed_out)
{
    swap_frames_while_hidden();
    screen.hidden = false;
    glFinish();
    assert_int_equal(screen_pixel(0, 0), GREEN);
}

TEST_ON_GPUS(a_context_can_be_destroyed_while_its_frame_is_not_shown)
{
    swap_frames_while_hidden();
    close_context();
    assert_false(screen_has_swapchain());
}

static void show_frames_ending_in(Color color)
{
    for (int i = 0; i < 10; i++)
        swap_frame_of(BLUE);
    swap_frame_of(color);
    glFinish();
    assert_int_equal(screen_pixel(0, 0), color);
}

TEST_ON_GPUS(a_swapchain_that_stays_suboptimal_is_replaced_once)
{
    open_red_window();
    for (unsigned spell = 1; spell <= 2; spell++) {
        test_case("spell %u", spell);
        screen.suboptimal = true;
        show_frames_ending_in(GREEN);
        screen.suboptimal = false;
        show_frames_ending_in(YELLOW);
        expect(screen.swapchains_created == 1 + spell && screen.swapchains_replaced == spell && !calls.idles,
               "%u swapchains, %u of them with oldSwapchain, and %u idles", screen.swapchains_created,
               screen.swapchains_replaced, calls.idles);
    }
}

enum { FLUSHES = 50 };

static void flush_front_buffer_often(void)
{
    screen.has_vsync = true;
    open_window();
    swap_frame_of(RED);
    start_spying();
    glDrawBuffer(GL_FRONT);
    set_color(GREEN);
    for (int i = 0; i < FLUSHES; i++) {
        draw_square((float)i, 0, 1);
        glFlush();
    }
    expect_at_most(calls.vsync_waits, 0);
}

static bool shows_every_flush(void)
{
    screen_settle();
    for (uint32_t x = 0; x < SIZE; x++)
        if (screen_pixel(x, 0) != (x < FLUSHES ? GREEN : RED))
            return false;
    return true;
}

/* No vsync passes during the flushes. So the line fills once, and then there is a picture that may already be
 * under way, and the last. */
static void expect_flushes_coalesced(void)
{
    expect_at_most(screen.presents, screen.image_count + 2);
}

TEST_ON_GPUS(front_buffer_flushes_do_not_wait_and_finishing_shows_the_last)
{
    flush_front_buffer_often();
    screen_settle();
    glFinish();
    assert_true(shows_every_flush());
    expect_flushes_coalesced();
}

TEST_ON_GPUS(the_last_front_buffer_flush_shows_without_another_call)
{
    flush_front_buffer_often();
    expect(eventually(shows_every_flush), "the last flush was never shown");
    expect_flushes_coalesced();
}

TEST_ON_GPUS(swaps_wait_for_vsync_and_none_is_dropped)
{
    screen.has_vsync = true;
    open_window();
    start_spying();
    for (int i = 0; i < 10; i++)
        swap_frame_of(i < 9 ? BLUE : GREEN);
    glFinish();
    screen_settle();
    assert_true(shows_green());
    assert_int_equal(screen.presents, 10);
    assert_int_equal(calls.vsync_waits, 10 - screen.image_count);
}

static VkPresentModeKHR mode_chosen(const PumiceWindow *window, const char *vsync, int interval)
{
    assert_true(pumice_set_option("vsync", vsync));
    open_context();
    assert_true(pumice_attach(context, window));
    pumice_set_swap_interval(context, interval);
    swap_frame_of(GREEN);
    glFinish();
    assert_true(shows_green());
    close_context();
    return screen.present_mode;
}

static void expect_no_tearing_with_vsync(const PumiceWindow *window)
{
    static const uint32_t offers[] = {IMMEDIATE, IMMEDIATE | MAILBOX};
    use_profile("discrete");
    for (int i = 0; i < COUNT(offers); i++) {
        test_case("offer %d", i);
        screen.more_modes = offers[i];
        assert_int_not_equal(mode_chosen(window, "program", 0), VK_PRESENT_MODE_FIFO_KHR);
        assert_int_not_equal(mode_chosen(window, "program", 1), VK_PRESENT_MODE_IMMEDIATE_KHR);
        assert_int_not_equal(mode_chosen(window, "on", 0), VK_PRESENT_MODE_IMMEDIATE_KHR);
    }
}

TEST(with_vsync_a_present_is_never_immediate)
{
    expect_no_tearing_with_vsync(&phone_window);
}

TEST(with_vsync_a_present_is_never_immediate_on_wayland)
{
    expect_no_tearing_with_vsync(&wayland_window);
}

/* Frame N adds column N to what the frames before it left. */
static void expect_columns(GLenum buffer, int count)
{
    glReadBuffer(buffer);
    expect_rect(0, 0, count, SIZE, GREEN);
    expect_rect(count, 0, SIZE - count, SIZE, BLUE);
}

static void add_column(int x)
{
    set_color(GREEN);
    glRecti(x, 0, x + 1, SIZE);
}

static void open_blue_window(int samples)
{
    open_context_of(SIZE, SIZE, samples);
    assert_true(pumice_attach(context, &phone_window));
    clear_to(BLUE);
    add_column(0);
    assert_true(pumice_swap(context));
}

static void expect_columns_shown(uint32_t count)
{
    glFinish();
    for (uint32_t x = 0; x < SIZE; x++)
        assert_int_equal(screen_pixel(x, SIZE / 2), x < count ? GREEN : BLUE);
}

TEST_ON_GPUS(a_multisampled_window_keeps_its_picture_across_swaps_without_a_clear)
{
    enum { HALVED = SIZE - 1 };
    const Color mean = rgba(0, 0.5, 0.5, 1);
    open_blue_window(4);
    /* A swap need not keep each sample, but it must keep their mean. Keeping only one would show here. */
    glRectf(HALVED + 0.5f, 0, SIZE, SIZE);
    for (int x = 1; x < 6; x++) {
        add_column(x);
        assert_true(pumice_swap(context));
    }
    glFinish();
    for (int x = 0; x < SIZE; x++) {
        test_case("column %d", x);
        const Color unhalved = x < 6 ? GREEN : BLUE, wanted = x == HALVED ? mean : unhalved;
        assert_true(colors_agree(screen_pixel((uint32_t)x, SIZE / 2), wanted, 1));
        assert_true(colors_agree(read_pixel(x, SIZE / 2), wanted, 1));
    }
}

TEST_ON_GPUS(the_front_buffer_keeps_the_last_frame_while_the_next_is_drawn_over_it)
{
    for (int samples = 0; samples <= 4; samples += 4) {
        open_blue_window(samples);
        for (int x = 1; x < 10; x++) {
            test_case("%d samples, frame %d", samples, x);
            add_column(x);
            /* Some frames are not read, and in some the drawing has reached the device before the read. */
            if (x % 2)
                glFinish();
            if (x % 3) {
                expect_columns(GL_FRONT, x);
                expect_columns(GL_BACK, x + 1);
            }
            assert_true(pumice_swap(context));
        }
        expect_columns_shown(10);
        close_context();
    }
}
