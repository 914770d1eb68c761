/* Each allocation and each Vulkan call of a scene fails in turn. */
#include <stdlib.h>
#include <string.h>

#include "device/context.h"

static void draw_geometry(void)
{
    static const GLfloat square[] = {8, 8, 16, 8, 16, 16, 8, 16};
    glNewList(glGenLists(1), GL_COMPILE);
    for (int i = 0; i < 16; i++)
        draw_square((float)i, 0, 1);
    glBitmap(2, 1, 0, 0, 0, 0, BYTES(0xc0));
    glCallLists(1, GL_UNSIGNED_BYTE, BYTES(200));
    glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 2, square);
    glEndList();
    glCallList(1);
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS);
    glBeginQuery(GL_SAMPLES_PASSED, 1);
    glInterleavedArrays(GL_V2F, 0, square);
    glBegin(GL_QUADS);
    for (int i = 0; i < 4; i++)
        glArrayElement(i);
    glEnd();
    glEndQuery(GL_SAMPLES_PASSED);
    glGetQueryObjectuiv(1, GL_QUERY_RESULT, &(GLuint){0});
    glDisableClientState(GL_VERTEX_ARRAY);

    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glBufferData(GL_ARRAY_BUFFER, sizeof square, square, GL_STREAM_DRAW);
    glInterleavedArrays(GL_V2F, 0, NULL);
    glDrawArrays(GL_QUADS, 0, 4);
    glBufferSubData(GL_ARRAY_BUFFER, 0, 4, FLOATS(0));
    glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_BYTE, BYTES(0, 1, 9));
    glEnable(GL_MAP1_VERTEX_3);
    glEnable(GL_LINE_SMOOTH);
    glEvalMesh1(GL_LINE, 0, 1);
    glPopClientAttrib();
    glPopAttrib();
}

static void draw_textures(void)
{
    static const Color texels[16] = {RED, GREEN, BLUE, WHITE};
    make_texture(GL_RGBA, 2, 2, texels);
    draw_square(20, 20, 4);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_LUMINANCE, GL_FLOAT, FLOATS(1));
    glGenerateMipmapEXT(GL_TEXTURE_2D);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 20, 20, 1, 1);
    draw_square(24, 20, 4);
    make_texture(GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 4, 4, texels);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGB, GL_FLOAT, (GLfloat[48]){0});
    glTexImage2D(GL_TEXTURE_2D, 0, GL_COLOR_INDEX8_EXT, 1, 1, 0, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, BYTES(1));
    glColorTableEXT(GL_TEXTURE_2D, GL_RGBA, 2, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    draw_square(28, 20, 4);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 4, 4, 1, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    draw_square(32, 20, 4);
    glDisable(GL_TEXTURE_2D);
}

static void draw_pixels(void)
{
    glBindFramebufferEXT(GL_FRAMEBUFFER_EXT, 1);
    glBindRenderbufferEXT(GL_RENDERBUFFER_EXT, 1);
    glRenderbufferStorageEXT(GL_RENDERBUFFER_EXT, GL_RGBA8, 8, 8);
    glFramebufferRenderbufferEXT(GL_FRAMEBUFFER_EXT, GL_COLOR_ATTACHMENT0_EXT, GL_RENDERBUFFER_EXT, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glBindFramebufferEXT(GL_FRAMEBUFFER_EXT, 0);
    glRasterPos2i(40, 40);
    glDrawPixels(1, 1, GL_RGB, GL_FLOAT, FLOATS(1, 1, 0));
    glRasterPos2i(44, 40);
    glCopyPixels(40, 40, 1, 1, GL_COLOR);
    glAccum(GL_LOAD, 1);
    glAccum(GL_RETURN, 1);
    read_depth(0, 0);
}

/* False if Pumice reported a failure. */
static bool run_scene(Picture *picture)
{
    const PumiceConfig config = {8, 24, 8, 16, .width = SIZE, .height = SIZE};
    if (!(context = pumice_create(&config)))
        return false;
    bool ok = pumice_make_current(context) && pumice_attach(context, &phone_window);
    project_to_pixels();
    clear_to(BLUE);
    draw_geometry();
    draw_textures();
    draw_pixels();
    ok &= pumice_swap(context);
    ok &= pumice_resize(context, SIZE, SIZE / 2) && pumice_resize(context, SIZE, SIZE);
    *picture = take_picture();
    glFinish();
    const GLenum error = glGetError();
    expect(error == GL_NO_ERROR || error == GL_OUT_OF_MEMORY, "the first error is 0x%x", error);
    return ok && error == GL_NO_ERROR;
}

static void expect_recovery(void)
{
    if (!context)
        open_context();
    /* A failed present is reported by the next swap. */
    pumice_swap(context);
    assert_true(pumice_attach(context, &phone_window));
    glDisable(GL_LINE_SMOOTH);
    make_texture(GL_RGBA, 1, 1, (const Color[]){GREEN});
    fill_window(WHITE);
    assert_true(pumice_swap(context));
    glFinish();
    expect_window(GREEN);
    assert_true(screen_shown[1] && !screen_shown[2]); /* green, under the panel of figures */
    assert_int_equal(glGetError(), GL_NO_ERROR);
}

TEST(each_failure_is_reported_or_harmless_and_drawing_goes_on)
{
    const char *wish = getenv("FAULTS_SHARD"); /* 0 or 1, to take every other site */
    Picture right, drawn;
    unsigned count, struck = 0;
    use_profile("tiler");
    assert_true(pumice_set_option("hud", "on"));
    assert_true(run_scene(&right));
    close_context();
    faults_survey();
    assert_true(run_scene(&drawn));
    close_context();
    const Site *sites = faults_sites(&count);
    const int64_t blocks = live.host_blocks;

    for (unsigned i = wish && *wish == '1'; i < count; i += wish ? 2 : 1) {
        test_case("site %u, %s", i, sites[i].function);
        faults_arm(&sites[i]);
        if (run_scene(&drawn))
            expect(!count_differences(&right, &drawn, 0),
                   "the picture is wrong, and no failure was reported");
        else if (!context)
            expect(*logged, "no reason was given");
        const bool early = faults_disarm();
        if (early)
            expect_recovery();
        else
            faults_arm(&sites[i]);
        close_context();
        struck += faults_disarm() || early;
        expect(live.host_blocks == blocks && !live.device_bytes, "memory has leaked");
        listen_to_log();
    }
    print_message("%u sites of %u were made to fail\n", struck, count);
    assert_in_range(struck, count / (wish ? 2 : 1) * 9 / 10, count);
}

TEST(a_lost_device_is_reported_once_and_later_calls_return)
{
    Picture picture;
    assert_true(run_scene(&picture));
    faults_lose_device(true);
    for (int i = 0; i < 3; i++) {
        draw_geometry();
        draw_textures();
        draw_pixels();
        assert_false(pumice_swap(context));
        glFinish();
    }
    assert_int_not_equal(glGetError(), GL_NO_ERROR);
    assert_true(count_in_log("\n") == 1 && count_in_log("device was lost") == 1);
    close_context();
    faults_lose_device(false);
    expect_recovery();
}
