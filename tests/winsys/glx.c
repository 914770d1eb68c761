/* GLX 1.4 and its extensions. */
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "winsys/costs.h"
#include "winsys/said.h"

enum {
    GLX_BAD_CONTEXT_ERROR,
    GLX_BAD_DRAWABLE_ERROR = 2,
    GLX_BAD_FB_CONFIG_ERROR = 9,
    GLX_BAD_PBUFFER_ERROR,
    GLX_BAD_PROFILE_ERROR = 13
};

static int last_error;
static unsigned long last_serial;

static int keep_error(Display *on, XErrorEvent *event)
{
    (void)on;
    last_error = event->error_code;
    last_serial = event->serial;
    return 0;
}

static int glx_error(int offset)
{
    int base;
    assert_true(glXQueryExtension(display, &base, NULL));
    return base + offset;
}

#define expect_x_error(error, call)                                                      \
    do {                                                                                 \
        XErrorHandler before = XSetErrorHandler(keep_error);                             \
        last_error = Success;                                                            \
        (void)(call);                                                                    \
        XSync(display, False);                                                           \
        XSetErrorHandler(before);                                                        \
        expect(last_error == (error), "the X error is %d, not %d", last_error, (error)); \
    } while (0)

static GLXFBConfig choose_config(const int *attributes)
{
    int count = 0;
    GLXFBConfig *configs = glXChooseFBConfig(display, 0, attributes, &count);
    assert_true(count > 0);
    GLXFBConfig first = *configs;
    XFree(configs);
    return first;
}

static GLXFBConfig current_config(void)
{
    int id;
    assert_int_equal(glXQueryContext(display, glXGetCurrentContext(), GLX_FBCONFIG_ID, &id), Success);
    return choose_config(ATTRIBUTES(GLX_FBCONFIG_ID, id));
}

static GLXContext new_context(GLXContext share)
{
    return glXCreateNewContext(display, current_config(), GLX_RGBA_TYPE, share, True);
}

static GLXPbuffer new_pbuffer(void)
{
    return glXCreatePbuffer(display, current_config(),
                            ATTRIBUTES(GLX_PBUFFER_WIDTH, SIZE, GLX_PBUFFER_HEIGHT, SIZE));
}

static void show(void)
{
    glXSwapBuffers(display, window);
    glXWaitGL();
}

TEST(configs_are_matched_and_sorted)
{
    int value, major, minor;
    GLXFBConfig config =
        choose_config(ATTRIBUTES(GLX_DOUBLEBUFFER, True, GLX_STENCIL_SIZE, 1, GLX_SAMPLES, 2));
    assert_true(!glXGetFBConfigAttrib(display, config, GLX_STENCIL_SIZE, &value) && value == 8);
    assert_true(!glXGetFBConfigAttrib(display, config, GLX_SAMPLE_BUFFERS, &value) && value == 1);
    assert_int_equal(glXGetFBConfigAttrib(display, config, 0x7777, &value), GLX_BAD_ATTRIBUTE);
    XVisualInfo *visual = glXGetVisualFromFBConfig(display, config);
    assert_true(!glXGetConfig(display, visual, GLX_USE_GL, &value) && value);
    XFree(visual);
    assert_null(glXChooseVisual(display, 0, ATTRIBUTES(GLX_RGBA, GLX_STEREO)));
    assert_null(glXChooseVisual(display, 0, ATTRIBUTES(GLX_DOUBLEBUFFER)));
    assert_null(glXChooseFBConfig(display, 0, ATTRIBUTES(GLX_RENDER_TYPE, GLX_COLOR_INDEX_BIT), &value));
    assert_true(glXQueryVersion(display, &major, &minor) && major == 1 && minor == 4);
    assert_non_null(strstr(glXQueryExtensionsString(display, 0), "GLX_SGI_swap_control"));
    assert_string_equal(glXQueryServerString(display, 0, GLX_VENDOR), "Pumice");
}

TEST(the_first_config_listed_for_a_visual_is_its_own)
{
    XVisualInfo *visual =
        glXChooseVisual(display, 0, ATTRIBUTES(GLX_RGBA, GLX_DOUBLEBUFFER, GLX_STENCIL_SIZE, 1));
    int count, shown = 0, listed = 0, own;
    GLXFBConfig *configs = glXGetFBConfigs(display, 0, &count);
    for (int i = 0; i < count && (VisualID)shown != visual->visualid; i++) {
        glXGetFBConfigAttrib(display, configs[i], GLX_VISUAL_ID, &shown);
        glXGetFBConfigAttrib(display, configs[i], GLX_FBCONFIG_ID, &listed);
    }
    assert_int_equal(glXGetConfig(display, visual, GLX_FBCONFIG_ID, &own), Success);
    assert_int_equal(listed, own);
    XFree(configs);
    XFree(visual);
}

TEST(a_swap_shows_the_back_buffer_upright_and_keeps_it)
{
    clear_to(BLUE);
    set_color(RED);
    glRecti(0, 0, 8, 8);
    show();
    assert_true(shown_pixel(window, 1, 1) == RED && shown_pixel(window, 1, 60) == BLUE);
    set_color(GREEN);
    glRecti(8, 8, 16, 16);
    expect_only(0, 0, 8, 8, RED);
    glReadBuffer(GL_FRONT);
    expect_count(GREEN, 0);
}

TEST(front_drawing_shows_without_a_swap)
{
    glDrawBuffer(GL_FRONT);
    clear_to(GREEN);
    glFinish();
    assert_int_equal(shown_pixel(window, 1, 1), GREEN);

    use_visual(ATTRIBUTES(GLX_RGBA));
    assert_int_equal(get_integer(GL_DRAW_BUFFER), GL_FRONT);
    clear_to(RED);
    glFlush();
    for (int tries = 0; tries < 100000 && shown_pixel(window, 1, 1) != RED; tries++)
        continue;
    assert_int_equal(shown_pixel(window, 1, 1), RED);
}

TEST(buffers_follow_the_windows_size)
{
    unsigned width;
    for (int size = 1; size <= SIZE; size *= 4) {
        XResizeWindow(display, window, size, SIZE);
        glViewport(0, 0, size, SIZE);
        fill_window(size == SIZE ? GREEN : RED);
        show();
        glXQueryDrawable(display, window, GLX_WIDTH, &width);
        assert_int_equal(width, size);
    }
    assert_int_equal(shown_pixel(window, SIZE - 1, 0), GREEN);
}

TEST(an_unmapped_or_destroyed_window_does_no_harm)
{
    XVisualInfo *visual = glXGetVisualFromFBConfig(display, current_config());
    const Window doomed = create_window(display, visual);
    XFree(visual);
    assert_true(glXMakeCurrent(display, doomed, glXGetCurrentContext()));
    for (int frame = 0; frame < 12; frame++) {
        if (frame == 4)
            XUnmapWindow(display, doomed);
        if (frame == 8)
            XDestroyWindow(display, doomed);
        clear_to(RED);
        glXSwapBuffers(display, doomed);
    }
    assert_true(glXMakeCurrent(display, window, glXGetCurrentContext()));
    clear_to(GREEN);
    show();
    assert_int_equal(shown_pixel(window, 1, 1), GREEN);
}

static Window new_window(unsigned size)
{
    XVisualInfo *visual = glXGetVisualFromFBConfig(display, current_config());
    const Window created = create_hidden_window(visual, size);
    XFree(visual);
    return created;
}

static void draw_frames(GLXDrawable drawable, int count)
{
    assert_true(glXMakeCurrent(display, drawable, glXGetCurrentContext()));
    for (int frame = 0; frame < count; frame++) {
        clear_to(RED);
        glXSwapBuffers(display, drawable);
    }
    glFinish();
}

TEST(a_new_window_costs_the_same_however_many_there_are)
{
    static Window windows[MANY_WINDOWS];
    unsigned long early = 0;
    for (int i = 0; i < MANY_WINDOWS; i++) {
        windows[i] = new_window(1);
        const unsigned long before = count_requests();
        assert_true(glXMakeCurrent(display, windows[i], glXGetCurrentContext()));
        const unsigned long cost = count_requests() - before;
        if (i < FEW_WINDOWS && cost > early)
            early = cost;
        /* One more is the check of an idle window, of which the first few have none. */
        expect(cost <= early + 1, "window %d took %lu requests, and the first ones %lu", i, cost, early);
    }
    for (int i = 0; i < MANY_WINDOWS; i++)
        XDestroyWindow(display, windows[i]);
    draw_frames(window, SOON);
}

TEST(a_destroyed_window_frees_its_images_without_a_word_to_glx)
{
    for (int named = 0; named < 2; named++) {
        test_case(named ? "a GLXWindow" : "a plain window");
        const Window doomed = new_window(LARGE);
        XSelectInput(display, doomed, PropertyChangeMask);
        draw_frames(named ? glXCreateWindow(display, current_config(), doomed, NULL) : doomed, 1);
        draw_frames(window, SOON);
        XWindowAttributes attributes;
        assert_true(XGetWindowAttributes(display, doomed, &attributes));
        assert_int_equal(attributes.all_event_masks, PropertyChangeMask);

        const size_t before = count_heap_bytes();
        XDestroyWindow(display, doomed);
        draw_frames(window, SOON);
        expect_large_window_freed(before);
        assert_int_equal(XPending(display), 0);
    }
}

TEST(destroying_a_context_frees_the_window_that_went_before_it)
{
    GLXContext lasting = glXGetCurrentContext(), context = new_context(NULL);
    const Window doomed = new_window(LARGE);
    assert_true(glXMakeCurrent(display, doomed, context));
    draw_frames(doomed, 1);
    assert_true(glXMakeCurrent(display, window, lasting));
    glFinish();

    const size_t before = count_heap_bytes();
    XDestroyWindow(display, doomed);
    glXDestroyContext(display, context);
    glFinish();
    expect_large_window_freed(before);
}

TEST(an_idle_window_keeps_its_picture)
{
    const Window idle = new_window(SIZE);
    draw_frames(idle, 1);
    draw_frames(window, SOON);
    assert_true(glXMakeCurrent(display, idle, glXGetCurrentContext()));
    expect_window(RED);
    assert_true(glXMakeCurrent(display, window, glXGetCurrentContext()));
    XDestroyWindow(display, idle);
}

TEST(steady_frames_ask_only_for_their_windows_size)
{
    GLXContext context = glXGetCurrentContext();
    draw_frames(window, SOON);
    unsigned long before = count_requests();
    for (int frame = 0; frame < SOON; frame++)
        glXSwapBuffers(display, window);
    assert_int_equal(count_requests() - before, SOON + 1);

    /* Toolkits release the context after each frame. Binding asks for the size, and the frame keeps it. */
    before = count_requests();
    for (int frame = 0; frame < SOON; frame++) {
        assert_true(glXMakeCurrent(display, None, NULL));
        assert_true(glXMakeCurrent(display, window, context));
        glXSwapBuffers(display, window);
    }
    assert_int_equal(count_requests() - before, SOON + 1);
}

TEST(a_window_has_one_glx_window_at_a_time)
{
    const Window native = new_window(SIZE);
    GLXWindow named = glXCreateWindow(display, current_config(), native, NULL);
    expect_x_error(BadAlloc, glXCreateWindow(display, current_config(), native, NULL));
    glXDestroyWindow(display, named);
    named = glXCreateWindow(display, current_config(), native, NULL);
    draw_frames(named, 1);
    assert_true(glXMakeCurrent(display, native, glXGetCurrentContext()));
    assert_true(glXMakeCurrent(display, window, glXGetCurrentContext()));
    glXDestroyWindow(display, named);
    assert_true(glXMakeCurrent(display, native, glXGetCurrentContext()));
    expect_window(RED);
    assert_true(glXMakeCurrent(display, window, glXGetCurrentContext()));
    XDestroyWindow(display, native);
}

TEST(a_pbuffer_is_read_while_the_window_is_drawn)
{
    GLXContext context = glXGetCurrentContext();
    const GLXPbuffer pbuffer = new_pbuffer();
    unsigned long events;
    glXSelectEvent(display, pbuffer, GLX_PBUFFER_CLOBBER_MASK);
    glXGetSelectedEvent(display, pbuffer, &events);
    assert_int_equal(events, GLX_PBUFFER_CLOBBER_MASK);
    assert_true(glXMakeCurrent(display, pbuffer, context));
    clear_to(RED);
    assert_true(glXMakeContextCurrent(display, window, pbuffer, context));
    assert_true(glXGetCurrentDrawable() == window && glXGetCurrentReadDrawable() == pbuffer &&
                glXGetCurrentDisplay() == display);
    glCopyPixels(0, 0, 8, 8, GL_COLOR);
    assert_true(glXMakeCurrent(display, window, context));
    expect_only(0, 0, 8, 8, RED);
    glXDestroyPbuffer(display, pbuffer);
    expect_x_error(glx_error(GLX_BAD_PBUFFER_ERROR), glXDestroyPbuffer(display, pbuffer));
}

TEST(x_and_gl_take_turns_on_a_pixmap)
{
    const Pixmap pixmap = XCreatePixmap(display, window, SIZE, SIZE, 24);
    const GLXPixmap drawable = glXCreatePixmap(display, current_config(), pixmap, NULL);
    GC gc = XCreateGC(display, pixmap, GCForeground, &(XGCValues){.foreground = 0x0000ff});
    assert_true(glXMakeCurrent(display, drawable, glXGetCurrentContext()));
    glDrawBuffer(GL_FRONT);
    XFillRectangle(display, pixmap, gc, 0, 0, SIZE, SIZE);
    glXWaitX();
    set_color(RED);
    glRecti(0, 0, 8, 8);
    glXWaitGL();
    assert_true(shown_pixel(pixmap, 1, 1) == RED && shown_pixel(pixmap, 1, 9) == BLUE);
    assert_true(glXMakeCurrent(display, window, glXGetCurrentContext()));
    glXDestroyPixmap(display, drawable);
    XFreeGC(display, gc);
    XFreePixmap(display, pixmap);
}

TEST(contexts_share_objects_and_copy_state)
{
    GLXContext first = glXGetCurrentContext(), second = new_context(first);
    const GLuint texture = make_texture(GL_RGBA, 1, 1, (const Color[]){GREEN});
    glLineWidth(3);
    glPointSize(5);
    glXCopyContext(display, first, second, GL_LINE_BIT | GL_TEXTURE_BIT);
    expect_x_error(BadAccess, glXCopyContext(display, second, first, GL_LINE_BIT));
    const GLXWindow named = glXCreateWindow(display, current_config(), window, NULL);
    assert_true(glXMakeCurrent(display, named, second) && glXIsDirect(display, second));
    assert_true(get_integer(GL_LINE_WIDTH) == 3 && get_integer(GL_POINT_SIZE) == 1 && glIsTexture(texture));
    glXDestroyContext(display, second);
    glRecti(-1, -1, 1, 1);
    assert_true(glXMakeCurrent(display, window, first));
    expect_window(GREEN);
    glXDestroyWindow(display, named);
}

TEST(an_x_font_becomes_lists)
{
    XFontStruct *font = XLoadQueryFont(display, "fixed");
    const Pixmap pixmap = XCreatePixmap(display, window, SIZE, SIZE, 24);
    GC gc = XCreateGC(display, pixmap, GCFont, &(XGCValues){.font = font->fid});
    XFillRectangle(display, pixmap, gc, 0, 0, SIZE, SIZE);
    XSetForeground(display, gc, 0xffffff);
    XDrawString(display, pixmap, gc, 4, SIZE - 8, "g P!", 4);

    glXUseXFont(font->fid, 0, 128, 1000);
    clear_to(BLACK);
    glListBase(1000);
    glRasterPos2i(4, 8);
    glCallLists(4, GL_UNSIGNED_BYTE, "g P!");
    const Picture picture = take_picture();
    for (int i = 0; i < 32 * 24; i++)
        assert_int_equal(picture.pixels[i / 32][i % 32], shown_pixel(pixmap, i % 32, i / 32));
    assert_in_range(count_pixels(WHITE), 20, 200);
    XFreeGC(display, gc);
    XFreePixmap(display, pixmap);
    XFreeFont(display, font);
}

TEST(what_is_not_offered_is_refused_with_its_error)
{
    PFNGLXCREATECONTEXTATTRIBSARBPROC create =
        (PFNGLXCREATECONTEXTATTRIBSARBPROC)glXGetProcAddress((const GLubyte *)"glXCreateContextAttribsARB");
    GLXFBConfig config = current_config();
    GLXContext context = create(display, config, NULL, True, ATTRIBUTES(GLX_CONTEXT_MINOR_VERSION_ARB, 5));
    assert_non_null(context);
    expect_x_error(glx_error(GLX_BAD_FB_CONFIG_ERROR),
                   create(display, config, NULL, True,
                          ATTRIBUTES(GLX_CONTEXT_MAJOR_VERSION_ARB, 3, GLX_CONTEXT_MINOR_VERSION_ARB, 3)));
    expect_x_error(glx_error(GLX_BAD_PROFILE_ERROR),
                   create(display, config, NULL, True,
                          ATTRIBUTES(GLX_CONTEXT_PROFILE_MASK_ARB, GLX_CONTEXT_ES2_PROFILE_BIT_EXT)));
    expect_x_error(BadMatch,
                   create(display, config, NULL, True, ATTRIBUTES(GLX_CONTEXT_MINOR_VERSION_ARB, 9)));
    expect_x_error(BadValue, create(display, config, NULL, True, ATTRIBUTES(0x7777, 1)));
    expect_x_error(glx_error(GLX_BAD_DRAWABLE_ERROR), glXMakeCurrent(display, 0x1234567, context));
    glXDestroyContext(display, context);
    expect_x_error(glx_error(GLX_BAD_CONTEXT_ERROR), glXMakeCurrent(display, window, context));
}

TEST(the_three_swap_controls_set_one_interval)
{
#define CALL(type, name) ((type)glXGetProcAddressARB((const GLubyte *)#name))
    unsigned interval;
    CALL(PFNGLXSWAPINTERVALEXTPROC, glXSwapIntervalEXT)(display, window, 0);
    assert_int_equal(CALL(PFNGLXGETSWAPINTERVALMESAPROC, glXGetSwapIntervalMESA)(), 0);
    assert_int_equal(CALL(PFNGLXSWAPINTERVALSGIPROC, glXSwapIntervalSGI)(0), GLX_BAD_VALUE);
    assert_int_equal(CALL(PFNGLXSWAPINTERVALMESAPROC, glXSwapIntervalMESA)(2), 0);
    show();
    glXQueryDrawable(display, window, GLX_SWAP_INTERVAL_EXT, &interval);
    assert_int_equal(interval, 2);
}

static GLXContext context_with(const int *attributes)
{
    return CALL(PFNGLXCREATECONTEXTATTRIBSARBPROC, glXCreateContextAttribsARB)(display, current_config(),
                                                                               NULL, True, attributes);
}

/* GTK ignores the errors from the serial of its next request on. */
TEST(an_error_has_a_serial_of_its_own)
{
    XSync(display, False);
    const unsigned long first = XNextRequest(display);
    expect_x_error(glx_error(GLX_BAD_FB_CONFIG_ERROR),
                   context_with(ATTRIBUTES(GLX_CONTEXT_MAJOR_VERSION_ARB, 4)));
    assert_in_range(last_serial, first, XNextRequest(display) - 2);
}

TEST(each_refusal_says_what_was_asked_in_one_line)
{
    int count;
    const XErrorHandler before = XSetErrorHandler(keep_error);
    expect_said(1, "OpenGL 2.0: Pumice offers", context_with(ATTRIBUTES(GLX_CONTEXT_MAJOR_VERSION_ARB, 2)));
    expect_said(1, "OpenGL ES",
                context_with(ATTRIBUTES(GLX_CONTEXT_PROFILE_MASK_ARB, GLX_CONTEXT_ES2_PROFILE_BIT_EXT)));
    expect_said(1, "robust",
                context_with(ATTRIBUTES(GLX_CONTEXT_FLAGS_ARB, GLX_CONTEXT_ROBUST_ACCESS_BIT_ARB)));
    expect_said(1, "not RGBA",
                glXCreateNewContext(display, current_config(), GLX_COLOR_INDEX_TYPE, NULL, True));
    XSetErrorHandler(before);
    expect_said(1, "GLX_SAMPLES 64", glXChooseFBConfig(display, 0, ATTRIBUTES(GLX_SAMPLES, 64), &count));
    expect_said(1, "GLX_STEREO", glXChooseVisual(display, 0, ATTRIBUTES(GLX_RGBA, GLX_STEREO)));
    expect_said(1, "colour index", glXChooseVisual(display, 0, ATTRIBUTES(GLX_BUFFER_SIZE, 8)));
}

TEST(attributes_that_change_nothing_are_accepted)
{
    GLXContext context = context_with(
        ATTRIBUTES(GLX_CONTEXT_FLAGS_ARB, GLX_CONTEXT_DEBUG_BIT_ARB, GLX_CONTEXT_OPENGL_NO_ERROR_ARB, False,
                   GLX_SCREEN, 0, GLX_CONTEXT_RELEASE_BEHAVIOR_ARB, GLX_CONTEXT_RELEASE_BEHAVIOR_FLUSH_ARB,
                   GLX_CONTEXT_RESET_NOTIFICATION_STRATEGY_ARB, GLX_NO_RESET_NOTIFICATION_ARB));
    assert_non_null(context);
    glXDestroyContext(display, context);
    expect_said(
        0, "",
        choose_config(ATTRIBUTES(GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, True, GLX_FLOAT_COMPONENTS_NV, False,
                                 GLX_DOUBLEBUFFER, 2, GLX_STEREO, (int)GLX_DONT_CARE, GLX_BUFFER_SIZE, 32)));
}

TEST(a_function_that_is_not_offered_has_a_stub_that_speaks_once)
{
    const PFNGLUSEPROGRAMPROC use_program = CALL(PFNGLUSEPROGRAMPROC, glUseProgram);
    expect_said(1, "glUseProgram", (use_program(0), use_program(0), glUseProgram(0)));
    assert_int_equal(glGetError(), GL_INVALID_OPERATION);
    expect_said(1, "glCreateProgramObjectARB",
                CALL(PFNGLCREATEPROGRAMOBJECTARBPROC, glCreateProgramObjectARB)());
    assert_int_equal(glGetError(), GL_INVALID_OPERATION);
    expect_said(1, "glXJoinSwapGroupNV",
                CALL(PFNGLXJOINSWAPGROUPNVPROC, glXJoinSwapGroupNV)(display, window, 0));
}

TEST(another_name_for_an_offered_function_is_that_function)
{
    CALL(PFNGLBLENDEQUATIONSEPARATEPROC, glBlendEquationSeparate)(GL_MIN, GL_MAX);
    assert_int_equal(get_integer(GL_BLEND_EQUATION_ALPHA), GL_MAX);
    CALL(PFNGLBLENDFUNCSEPARATEINGRPROC, glBlendFuncSeparateINGR)(GL_ONE, GL_ONE, GL_DST_ALPHA, GL_ONE);
    assert_int_equal(get_integer(GL_BLEND_SRC_ALPHA), GL_DST_ALPHA);
}

TEST(a_request_for_32_bits_of_depth_gets_the_deepest_buffer)
{
    choose_config(ATTRIBUTES(GLX_DEPTH_SIZE, 32));
    use_visual(ATTRIBUTES(GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 32));
    assert_true(get_integer(GL_DEPTH_BITS) >= 24);
}

TEST(a_direct_color_window_is_drawn)
{
    int type;
    glXGetFBConfigAttrib(display, current_config(), GLX_X_VISUAL_TYPE, &type);
    assert_int_equal(type, GLX_TRUE_COLOR);
    use_visual(ATTRIBUTES(GLX_RGBA, GLX_DOUBLEBUFFER, GLX_X_VISUAL_TYPE, GLX_DIRECT_COLOR));
    XWindowAttributes attributes;
    XGetWindowAttributes(display, window, &attributes);
    assert_int_equal(attributes.visual->class, DirectColor);
    clear_to(RED);
    show();
    assert_int_equal(shown_pixel(window, 1, 1), RED);
}

TEST(a_window_of_depth_32_gets_the_frames_alpha)
{
    /* Under a profile, frames go through lavapipe's swapchain, which puts only images of depth 24. */
    if (getenv("TEST_PROFILE"))
        skip();
    int count;
    GLXFBConfig *configs =
        glXChooseFBConfig(display, 0, ATTRIBUTES(GLX_DOUBLEBUFFER, True, GLX_ALPHA_SIZE, 8), &count);
    XVisualInfo *visual = NULL;
    for (int i = 0; i < count && !(visual && visual->depth == 32); i++) {
        XFree(visual);
        visual = glXGetVisualFromFBConfig(display, configs[i]);
        assert_true(i || visual->depth == 24);
    }
    expect(visual && visual->depth == 32, "no config has a visual of depth 32");
    const Window translucent = create_window(display, visual);
    GLXContext context = glXCreateContext(display, visual, NULL, True);
    assert_true(glXMakeCurrent(display, translucent, context));
    clear_to(0x20406080);
    glXSwapBuffers(display, translucent);
    glXWaitGL();
    XImage *image = XGetImage(display, translucent, 1, 1, 1, 1, AllPlanes, ZPixmap);
    assert_int_equal(XGetPixel(image, 0, 0), 0x80204060);
    XDestroyImage(image);
    glXDestroyContext(display, context);
    XDestroyWindow(display, translucent);
    XFree(visual);
    XFree(configs);
}

TEST(sgis_configs_make_contexts_pbuffers_and_pixmaps)
{
    int count, depth;
    unsigned width;
    GLXFBConfig *configs = CALL(PFNGLXCHOOSEFBCONFIGSGIXPROC, glXChooseFBConfigSGIX)(
        display, 0, ATTRIBUTES(GLX_DOUBLEBUFFER, False, GLX_DEPTH_SIZE, 24), &count);
    XVisualInfo *visual =
        CALL(PFNGLXGETVISUALFROMFBCONFIGSGIXPROC, glXGetVisualFromFBConfigSGIX)(display, *configs);
    GLXFBConfig config =
        CALL(PFNGLXGETFBCONFIGFROMVISUALSGIXPROC, glXGetFBConfigFromVisualSGIX)(display, visual);
    assert_ptr_equal(config, *configs);
    CALL(PFNGLXGETFBCONFIGATTRIBSGIXPROC, glXGetFBConfigAttribSGIX)(display, config, GLX_DEPTH_SIZE, &depth);
    assert_int_equal(depth, 24);
    GLXContext context = CALL(PFNGLXCREATECONTEXTWITHCONFIGSGIXPROC, glXCreateContextWithConfigSGIX)(
        display, config, GLX_RGBA_TYPE_SGIX, NULL, True);
    const GLXPbuffer pbuffer = CALL(PFNGLXCREATEGLXPBUFFERSGIXPROC, glXCreateGLXPbufferSGIX)(
        display, config, SIZE + 1, SIZE, ATTRIBUTES(GLX_PRESERVED_CONTENTS_SGIX, True));
    CALL(PFNGLXQUERYGLXPBUFFERSGIXPROC, glXQueryGLXPbufferSGIX)(display, pbuffer, GLX_WIDTH_SGIX, &width);
    assert_int_equal(width, SIZE + 1);
    unsigned long events;
    CALL(PFNGLXSELECTEVENTSGIXPROC, glXSelectEventSGIX)(display, pbuffer, GLX_BUFFER_CLOBBER_MASK_SGIX);
    CALL(PFNGLXGETSELECTEDEVENTSGIXPROC, glXGetSelectedEventSGIX)(display, pbuffer, &events);
    assert_int_equal(events, GLX_BUFFER_CLOBBER_MASK_SGIX);
    assert_true(glXMakeCurrent(display, pbuffer, context));
    clear_to(GREEN);

    const Pixmap native = XCreatePixmap(display, window, SIZE, SIZE, 24);
    const GLXPixmap pixmap = CALL(PFNGLXCREATEGLXPIXMAPWITHCONFIGSGIXPROC,
                                  glXCreateGLXPixmapWithConfigSGIX)(display, config, native);
    assert_true(CALL(PFNGLXMAKECURRENTREADSGIPROC, glXMakeCurrentReadSGI)(display, pixmap, pbuffer, context));
    assert_int_equal(CALL(PFNGLXGETCURRENTREADDRAWABLESGIPROC, glXGetCurrentReadDrawableSGI)(), pbuffer);
    assert_int_equal(glXGetCurrentDrawable(), pixmap);
    glCopyPixels(0, 0, SIZE, SIZE, GL_COLOR);
    glXWaitGL();
    assert_int_equal(shown_pixel(native, 1, 1), GREEN);

    glXMakeCurrent(display, None, NULL);
    CALL(PFNGLXDESTROYGLXPBUFFERSGIXPROC, glXDestroyGLXPbufferSGIX)(display, pbuffer);
    glXDestroyGLXPixmap(display, pixmap);
    glXDestroyContext(display, context);
    XFreePixmap(display, native);
    XFree(visual);
    XFree(configs);
}

TEST(video_sync_waits_for_a_later_refresh)
{
    const PFNGLXWAITVIDEOSYNCSGIPROC wait = CALL(PFNGLXWAITVIDEOSYNCSGIPROC, glXWaitVideoSyncSGI);
    unsigned before, after;
    assert_int_equal(CALL(PFNGLXGETVIDEOSYNCSGIPROC, glXGetVideoSyncSGI)(&before), Success);
    assert_int_equal(wait(2, (int)(before + 1) % 2, &after), Success);
    assert_true(after > before);
    assert_int_equal(wait(1, 0, &before), Success);
    assert_true(before > after);
    assert_int_equal(wait(0, 0, &after), GLX_BAD_VALUE);
    glXMakeCurrent(display, None, NULL);
    assert_int_equal(wait(1, 0, &after), GLX_BAD_CONTEXT);
}

TEST(a_negative_interval_lets_late_swaps_tear)
{
    unsigned interval, tears;
    for (int asked = -2; asked <= 2; asked += 4) {
        CALL(PFNGLXSWAPINTERVALEXTPROC, glXSwapIntervalEXT)(display, window, asked);
        glXQueryDrawable(display, window, GLX_SWAP_INTERVAL_EXT, &interval);
        glXQueryDrawable(display, window, GLX_LATE_SWAPS_TEAR_EXT, &tears);
        assert_int_equal(interval, 2);
        assert_int_equal(tears, asked < 0);
        clear_to(tears ? RED : BLUE);
        show();
        assert_int_equal(shown_pixel(window, 1, 1), tears ? RED : BLUE);
    }
}

/* Returns its argument if all went well. The display is closed with the context still current. */
static void *draw_on_own_display(void *argument)
{
    Display *own = XOpenDisplay(NULL);
    XVisualInfo *visual = glXChooseVisual(own, 0, ATTRIBUTES(GLX_RGBA, GLX_DOUBLEBUFFER));
    const Window drawable = create_window(own, visual);
    bool right = glXMakeCurrent(own, drawable, glXCreateContext(own, visual, NULL, True));
    for (int frame = 0; frame < 20; frame++) {
        clear_to(*(Color *)argument);
        glXSwapBuffers(own, drawable);
        right &= read_pixel(1, 1) == *(Color *)argument;
    }
    XFree(visual);
    XCloseDisplay(own);
    return right ? argument : NULL;
}

TEST(threads_draw_on_displays_of_their_own)
{
    Color colors[] = {RED, GREEN, BLUE};
    pthread_t threads[COUNT(colors)];
    for (int i = 0; i < COUNT(colors); i++)
        assert_int_equal(pthread_create(&threads[i], NULL, draw_on_own_display, &colors[i]), 0);
    for (int i = 0; i < COUNT(colors); i++) {
        void *result;
        pthread_join(threads[i], &result);
        assert_non_null(result);
    }
}
