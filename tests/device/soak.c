/* Memory stays flat, and caches are bounded. SOAK_FRAMES sets the length of a run. */
#include <stdlib.h>

#include "device/context.h"

static long frame_count(void)
{
    const char *wish = getenv("SOAK_FRAMES");
    return wish ? strtol(wish, NULL, 10) : 4000;
}

/* The second half's peak is no higher than the first's, but for what depends on the device's timing. */
static void expect_flat(void (*frame)(long number), long frames)
{
    int64_t host[2] = {0}, device[2] = {0};

    open_context();
    for (long i = 0; i < frames; i++) {
        const int half = i >= frames / 2;
        frame(i);
        host[half] = live.host_bytes > host[half] ? live.host_bytes : host[half];
        device[half] = live.device_bytes > device[half] ? live.device_bytes : device[half];
    }
    print_message("peaks by half: host %lld and %lld KiB, device %lld and %lld MiB\n",
                  (long long)host[0] >> 10, (long long)host[1] >> 10, (long long)device[0] >> 20,
                  (long long)device[1] >> 20);
    assert_true(host[1] <= host[0] + host[0] / 4 && device[1] <= device[0] + device[0] / 2);
}

static void create_and_delete(long number)
{
    for (int i = 0; i < 8; i++) {
        const GLuint texture = make_texture(GL_RGBA, 8, 8, NULL), list = glGenLists(1);
        glNewList(list, GL_COMPILE);
        for (int k = 0; k < 16; k++)
            draw_square((float)k, 0, 1);
        glEndList();
        glCallList(list);
        glDeleteTextures(1, &texture);
        glDeleteLists(list, 1);
    }
    if (number % 4 == 0) {
        PumiceContext *other = pumice_create(&(PumiceConfig){.width = 8, .height = 8, .share = context});
        assert_true(pumice_make_current(other));
        glRecti(0, 0, 1, 1);
        pumice_destroy(other);
        assert_true(pumice_make_current(context));
    }
    assert_true(pumice_swap(context));
}

TEST(creating_and_deleting_leaves_memory_flat)
{
    expect_flat(create_and_delete, frame_count());
}

static void draw_without_end(long number)
{
    glClear(GL_COLOR_BUFFER_BIT);
    glBegin(GL_TRIANGLES);
    for (int i = 0; i < 3000; i++)
        glVertex2i(-1, -1);
    glEnd();
}

TEST(never_swapping_or_flushing_leaves_memory_flat)
{
    expect_flat(draw_without_end, frame_count());
}

TEST(samplers_and_descriptors_are_bounded)
{
    open_context();
    const GLuint forgotten = make_texture(GL_RGBA, 1, 1, (const Color[]){GREEN});
    fill_window(WHITE);
    make_texture(GL_RGBA, 2, 2, NULL);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    for (int i = 0; i < 40000; i++) {
        glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_LOD, 1 + (float)i / 4096);
        draw_square(-9, 0, 1);
        expect(live.samplers < 4000 && live.descriptor_pools < 400, "%d samplers and %d pools", live.samplers,
               live.descriptor_pools);
    }
    glBindTexture(GL_TEXTURE_2D, forgotten);
    clear_to(BLUE);
    fill_window(WHITE);
    expect_window(GREEN);
}

TEST(pipelines_are_bounded)
{
    assert_true(pumice_set_option("bare", "1"));
    open_context();
    glEnable(GL_STENCIL_TEST);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_CULL_FACE);
    glCullFace(GL_FRONT_AND_BACK);
    for (int i = 0; i < 8 * 8 * 6 * 15; i++) {
        static const GLenum operations[] = {GL_KEEP, GL_ZERO, GL_REPLACE, GL_INCR, GL_DECR, GL_INVERT};
        const int mask = 1 + i / (8 * 8 * 6);
        glDepthFunc(GL_NEVER + i % 8);
        glStencilFunc(GL_NEVER + i / 8 % 8, 0, ~0u);
        glStencilOp(GL_KEEP, GL_KEEP, operations[i / 64 % 6]);
        glColorMask(mask & 1, mask & 2, mask & 4, mask & 8);
        draw_square(0, 0, 1);
    }
    glFinish();
    assert_true(calls.pipelines_built > 5000 && live.pipelines <= 4096);
}
