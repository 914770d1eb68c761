/* What an X window shows: through shared memory from a CPU, and through a swapchain from a GPU. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/window.h"

/* The HUD lies in the top left corner, and lets through this much of what is behind it. */
enum { HUD_HEIGHT = 104, HUD_TRANSPARENCY = 255 - 176 };

static bool has_hud(void)
{
    return getenv("PUMICE_HUD");
}

static bool frames_are_in_shared_memory(void)
{
    char line[512];
    bool found = false;
    FILE *maps = fopen("/proc/self/maps", "r");
    assert_non_null(maps);
    while (fgets(line, sizeof line, maps))
        found |= strstr(line, "memfd:pumice-frame") != NULL;
    fclose(maps);
    return found;
}

static void fill_box(int x, int y, int width, int height, Color color)
{
    glScissor(x, y, width, height);
    clear_to(color);
}

static void expect_shown(int x, int below_top, Color color)
{
    if (has_hud() && below_top < HUD_HEIGHT)
        color = (color >> 8 & 0x010101) * HUD_TRANSPARENCY << 8 | BLACK;
    const Color shown = shown_pixel(window, x, SIZE - 1 - below_top);
    expect(colors_agree(shown, color, TOLERANCE), "%d across and %d down shows %08x, not %08x", x, below_top,
           shown, color);
}

/* The window is no wider than the HUD. The pixels lie in the HUD's margins, or below it. */
static void expect_corners_shown(int width, int height)
{
    glEnable(GL_SCISSOR_TEST);
    fill_box(0, 0, width, height, WHITE);
    fill_box(0, 0, 1, 1, RED);
    fill_box(1, 0, 1, 1, GREEN);
    fill_box(0, height - 1, 1, 1, BLUE);
    fill_box(width - 1, height - 1, 1, 1, YELLOW);
    glXSwapBuffers(display, window);
    glXWaitGL();
    expect_shown(0, height - 1, RED);
    expect_shown(1, height - 1, GREEN);
    expect_shown(0, 0, BLUE);
    expect_shown(width - 1, 0, YELLOW);
    expect_shown(1, 1, WHITE);
}

TEST(only_a_cpu_shares_memory_with_the_server)
{
    expect_corners_shown(SIZE, SIZE);
    assert_int_equal(frames_are_in_shared_memory(), !getenv("TEST_PROFILE"));
}

TEST(a_multisampled_frame_is_shown_upright)
{
    use_visual(ATTRIBUTES(GLX_RGBA, GLX_DOUBLEBUFFER, GLX_SAMPLE_BUFFERS, 1, GLX_SAMPLES, 4));
    expect_corners_shown(SIZE, SIZE);
}

TEST(frames_are_shown_upright_as_the_window_grows_and_shrinks)
{
    static const int sizes[][2] = {{SIZE, SIZE}, {2 * SIZE - 1, 2 * SIZE - 3}, {101, 110}, {7, 5}, {33, 120}};
    for (int i = 0; i < COUNT(sizes); i++) {
        const int width = sizes[i][0], height = sizes[i][1];
        test_case("%d by %d", width, height);
        XResizeWindow(display, window, (unsigned)width, (unsigned)height);
        XSync(display, False);
        glXSwapBuffers(display, window);
        expect_corners_shown(width, height);
    }
}

/* The viewport is a letterbox, or is never set again. */
TEST(the_frame_after_a_resize_has_the_new_size_whatever_the_viewport)
{
    static const int sizes[][2] = {{120, 115}, {90, 110}, {125, 120}, {70, 108}};
    for (int i = 0; i < COUNT(sizes); i++) {
        const int width = sizes[i][0], height = sizes[i][1];
        test_case("%d by %d", width, height);
        glXSwapBuffers(display, window);
        XResizeWindow(display, window, (unsigned)width, (unsigned)height);
        if (i < 2)
            glViewport(10, 0, 20, 20);
        expect_corners_shown(width, height);
    }
}
