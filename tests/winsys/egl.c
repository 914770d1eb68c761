/* EGL 1.4 on X11 and with no window system. */
#define EGL_EGLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <pthread.h>
#include <stdlib.h>

#include "winsys/costs.h"
#include "winsys/said.h"

#define LIST(...) ((const EGLint[]){__VA_ARGS__, EGL_NONE})
#define expect_egl_error(error, call) (assert_false(call), assert_int_equal(eglGetError(), error))

static EGLDisplay egl;
static EGLConfig config;
static EGLContext context;

static void start(EGLenum platform, void *native, EGLint surface_type)
{
    EGLint major, minor, count;
    glXMakeCurrent(display, None, NULL);
    eglTerminate(egl);
    egl = eglGetPlatformDisplay(platform, native, NULL);
    assert_true(eglInitialize(egl, &major, &minor) && major == 1 && minor == 4 && eglBindAPI(EGL_OPENGL_API));
    assert_string_equal(eglQueryString(egl, EGL_VENDOR), "Pumice");
    assert_true(eglChooseConfig(egl,
                                LIST(EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_SURFACE_TYPE, surface_type,
                                     EGL_DEPTH_SIZE, 1),
                                &config, 1, &count) &&
                count);
    assert_non_null(context = eglCreateContext(egl, config, EGL_NO_CONTEXT, NULL));
}

static void draw_corner(EGLSurface surface)
{
    assert_true(eglMakeCurrent(egl, surface, surface, context));
    project_to_pixels();
    clear_to(BLUE);
    set_color(RED);
    glRecti(0, 0, 8, 8);
    expect_only(0, 0, 8, 8, RED);
}

static void finish(void)
{
    assert_true(eglTerminate(egl) && eglReleaseThread());
    assert_null(eglGetCurrentContext());
}

static EGLint query(EGLSurface surface, EGLint attribute)
{
    EGLint value = -1;
    assert_true(eglQuerySurface(egl, surface, attribute, &value));
    return value;
}

TEST(a_window_is_shown_and_copied)
{
    start(EGL_PLATFORM_X11_EXT, display, EGL_WINDOW_BIT);
    const Window native = create_window(display, &(XVisualInfo){DefaultVisual(display, 0), .depth = 24});
    const Pixmap pixmap = XCreatePixmap(display, native, SIZE, SIZE, 24);
    EGLSurface surface = eglCreateWindowSurface(egl, config, native, NULL);
    expect_egl_error(EGL_BAD_ALLOC, eglCreatePlatformWindowSurface(egl, config, (void *)&native, NULL));
    draw_corner(surface);
    assert_true(eglSwapInterval(egl, 0) && eglCopyBuffers(egl, surface, pixmap) &&
                eglSwapBuffers(egl, surface) && eglWaitGL());
    assert_true(shown_pixel(native, 1, 1) == RED && shown_pixel(native, 1, 9) == BLUE &&
                shown_pixel(pixmap, 1, 1) == RED);
    assert_true(eglGetCurrentSurface(EGL_READ) == surface && eglGetCurrentDisplay() == egl &&
                eglQueryAPI() == EGL_OPENGL_API);

    assert_true(eglSurfaceAttrib(egl, surface, EGL_SWAP_BEHAVIOR, EGL_BUFFER_PRESERVED));
    assert_int_equal(query(surface, EGL_SWAP_BEHAVIOR), EGL_BUFFER_PRESERVED);
    XResizeWindow(display, native, 30, 20);
    assert_int_equal(query(surface, EGL_HEIGHT), 20);
    assert_true(eglDestroySurface(egl, surface));
    XDestroyWindow(display, native);
    XFreePixmap(display, pixmap);
    clear_to(RED);
    finish();
}

static Window new_window(unsigned size)
{
    return create_hidden_window(&(XVisualInfo){.visual = DefaultVisual(display, 0), .depth = 24}, size);
}

static void draw_frames(EGLSurface surface, int count)
{
    assert_true(eglMakeCurrent(egl, surface, surface, context));
    for (int frame = 0; frame < count; frame++) {
        clear_to(RED);
        assert_true(eglSwapBuffers(egl, surface));
    }
    glFinish();
}

TEST(a_new_window_costs_the_same_however_many_there_are)
{
    static Window windows[MANY_WINDOWS];
    unsigned long early = 0;
    start(EGL_PLATFORM_X11_EXT, display, EGL_WINDOW_BIT);
    for (int i = 0; i < MANY_WINDOWS; i++) {
        windows[i] = new_window(1);
        const unsigned long before = count_requests();
        EGLSurface surface = eglCreateWindowSurface(egl, config, windows[i], NULL);
        assert_true(eglMakeCurrent(egl, surface, surface, context));
        const unsigned long cost = count_requests() - before;
        if (i < FEW_WINDOWS && cost > early)
            early = cost;
        /* One more is the check of an idle window, of which the first few have none. */
        expect(cost <= early + 1, "window %d took %lu requests, and the first ones %lu", i, cost, early);
    }
    finish();
    for (int i = 0; i < MANY_WINDOWS; i++)
        XDestroyWindow(display, windows[i]);
}

TEST(a_destroyed_window_frees_its_images_and_keeps_its_handle)
{
    start(EGL_PLATFORM_X11_EXT, display, EGL_WINDOW_BIT);
    const Window doomed = new_window(LARGE), lasting = new_window(SIZE);
    EGLSurface orphan = eglCreateWindowSurface(egl, config, doomed, NULL);
    EGLSurface surface = eglCreateWindowSurface(egl, config, lasting, NULL);
    draw_frames(orphan, 1);
    draw_frames(surface, SOON);
    assert_int_equal(query(orphan, EGL_WIDTH), LARGE);

    const size_t bytes_before = count_heap_bytes();
    XDestroyWindow(display, doomed);
    draw_frames(surface, SOON);
    expect_large_window_freed(bytes_before);

    /* The one window that is left is asked for its size, and nothing more. */
    const unsigned long requests_before = count_requests();
    for (int frame = 0; frame < SOON; frame++)
        assert_true(eglSwapBuffers(egl, surface));
    assert_int_equal(count_requests() - requests_before, SOON + 1);

    assert_true(eglDestroySurface(egl, orphan));
    finish();
    XDestroyWindow(display, lasting);
}

typedef struct Attempt {
    EGLSurface surface;
    EGLContext context;
    EGLint error;
} Attempt;

static void *bind_and_release(void *argument)
{
    Attempt *attempt = argument;
    eglBindAPI(EGL_OPENGL_API);
    eglMakeCurrent(egl, attempt->surface, attempt->surface, attempt->context);
    attempt->error = eglGetError();
    eglReleaseThread();
    return NULL;
}

static EGLint bind_on_another_thread(EGLSurface surface, EGLContext other)
{
    Attempt attempt = {.surface = surface, .context = other};
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, bind_and_release, &attempt), 0);
    pthread_join(thread, NULL);
    return attempt.error;
}

TEST(what_is_current_on_one_thread_is_refused_to_another)
{
    start(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, EGL_PBUFFER_BIT);
    EGLContext other = eglCreateContext(egl, config, context, NULL);
    EGLSurface first = eglCreatePbufferSurface(egl, config, NULL);
    EGLSurface second = eglCreatePbufferSurface(egl, config, NULL);
    assert_true(eglMakeCurrent(egl, first, first, context));
    assert_int_equal(bind_on_another_thread(first, other), EGL_BAD_ACCESS);
    assert_int_equal(bind_on_another_thread(second, context), EGL_BAD_ACCESS);
    assert_int_equal(bind_on_another_thread(second, other), EGL_SUCCESS);

    assert_true(eglMakeCurrent(egl, second, second, context));
    assert_int_equal(bind_on_another_thread(first, other), EGL_SUCCESS);
    assert_true(eglMakeCurrent(egl, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT));
    assert_int_equal(bind_on_another_thread(second, context), EGL_SUCCESS);
    finish();
}

TEST(a_pixmap_is_drawn_to)
{
    start(EGL_PLATFORM_X11_EXT, display, EGL_PIXMAP_BIT);
    Pixmap pixmap = XCreatePixmap(display, window, SIZE, SIZE, 24);
    draw_corner(eglCreatePlatformPixmapSurface(egl, config, &pixmap, NULL));
    assert_true(eglWaitClient() && eglWaitNative(EGL_CORE_NATIVE_ENGINE));
    assert_int_equal(shown_pixel(pixmap, 1, 1), RED);
    finish();
    XFreePixmap(display, pixmap);
}

TEST(pbuffers_and_framebuffer_objects_need_no_window_system)
{
    EGLint value;
    start(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, EGL_PBUFFER_BIT);
    draw_corner(eglCreatePbufferSurface(egl, config, LIST(EGL_WIDTH, SIZE, EGL_HEIGHT, SIZE)));
    assert_true(eglQueryContext(egl, context, EGL_RENDER_BUFFER, &value) && value == EGL_BACK_BUFFER);
    assert_true(eglMakeCurrent(egl, EGL_NO_SURFACE, EGL_NO_SURFACE, context));
    fill_window(WHITE);
    glBindFramebufferEXT(GL_FRAMEBUFFER, 1);
    glFramebufferTexture2DEXT(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D,
                              make_texture(GL_RGBA, SIZE, SIZE, NULL), 0);
    clear_to(GREEN);
    expect_window(GREEN);
    assert_true(eglDestroyContext(egl, context));
    finish();
}

TEST(what_is_not_offered_is_refused_with_its_error)
{
    EGLint count;
    start(EGL_PLATFORM_X11_EXT, EGL_DEFAULT_DISPLAY, EGL_PBUFFER_BIT);
    expect_egl_error(EGL_BAD_MATCH,
                     eglCreateContext(egl, config, NULL,
                                      LIST(EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 2)));
    expect_egl_error(EGL_BAD_ATTRIBUTE, eglCreateContext(egl, config, NULL, LIST(EGL_WIDTH, 3)));
    expect_egl_error(EGL_BAD_PARAMETER, eglCreatePbufferSurface(egl, config, LIST(EGL_WIDTH, -1)));
    expect_egl_error(EGL_BAD_NATIVE_WINDOW, eglCreateWindowSurface(egl, config, 0x1234567, NULL));
    expect_egl_error(EGL_BAD_CONFIG, eglGetConfigAttrib(egl, &count, EGL_LEVEL, &count));
    expect_egl_error(EGL_BAD_SURFACE, eglSwapBuffers(egl, &count));
    expect_egl_error(EGL_BAD_SURFACE,
                     eglBindTexImage(egl, eglCreatePbufferSurface(egl, config, NULL), EGL_BACK_BUFFER));
    expect_egl_error(EGL_BAD_PARAMETER, eglCreatePbufferFromClientBuffer(egl, 0, NULL, config, NULL));
    assert_true(eglChooseConfig(egl, LIST(EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT), NULL, 0, &count) &&
                count == 0);
    assert_false(eglBindAPI(EGL_OPENGL_ES_API) && eglCreateContext(egl, config, NULL, NULL));
    finish();
    expect_egl_error(EGL_NOT_INITIALIZED, eglGetConfigs(egl, NULL, 0, &count));
}

TEST(a_wish_for_the_default_api_finds_desktop_configs)
{
    EGLint count;
    start(EGL_PLATFORM_X11_EXT, display, EGL_WINDOW_BIT);
    assert_true(eglChooseConfig(egl, LIST(EGL_RENDERABLE_TYPE, EGL_OPENGL_ES_BIT), NULL, 0, &count) &&
                count > 0);
    finish();
}

TEST(each_refusal_says_what_was_asked_in_one_line)
{
    EGLConfig found;
    EGLint count;
    start(EGL_PLATFORM_X11_EXT, display, EGL_PBUFFER_BIT);
    expect_said(1, "OpenGL 3.0", eglCreateContext(egl, config, NULL, LIST(EGL_CONTEXT_MAJOR_VERSION, 3)));
    expect_said(1, "robust", eglCreateContext(egl, config, NULL, LIST(EGL_CONTEXT_OPENGL_ROBUST_ACCESS, 1)));
    expect_said(1, "EGL_SAMPLES 64", eglChooseConfig(egl, LIST(EGL_SAMPLES, 64), &found, 1, &count));
    expect_said(1, "not desktop OpenGL",
                eglChooseConfig(egl, LIST(EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT), &found, 1, &count));
    expect_said(1, "0x7777", eglCreatePbufferSurface(egl, config, LIST(0x7777, 1)));
    /* libglvnd refuses this itself. */
    if (!getenv("__EGL_VENDOR_LIBRARY_FILENAMES"))
        expect_said(1, "OpenGL ES", eglBindAPI(EGL_OPENGL_ES_API));
    finish();
}

TEST(attributes_that_change_nothing_are_accepted)
{
    EGLint count;
    start(EGL_PLATFORM_X11_EXT, display, EGL_PBUFFER_BIT);
    assert_true(eglChooseConfig(egl,
                                LIST(EGL_DEPTH_SIZE, 32, EGL_COLOR_COMPONENT_TYPE_EXT,
                                     EGL_COLOR_COMPONENT_TYPE_FIXED_EXT),
                                &config, 1, &count) &&
                count);
    context = eglCreateContext(egl, config, NULL,
                               LIST(EGL_CONTEXT_OPENGL_DEBUG, EGL_TRUE, EGL_CONTEXT_OPENGL_ROBUST_ACCESS,
                                    EGL_FALSE, EGL_CONTEXT_OPENGL_ROBUST_ACCESS_EXT, EGL_FALSE,
                                    EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT,
                                    EGL_NO_RESET_NOTIFICATION_EXT, EGL_CONTEXT_OPENGL_NO_ERROR_KHR, EGL_FALSE,
                                    EGL_CONTEXT_PRIORITY_LEVEL_IMG, EGL_CONTEXT_PRIORITY_HIGH_IMG));
    assert_non_null(context);
    draw_corner(eglCreatePbufferSurface(
        egl, config, LIST(EGL_WIDTH, SIZE, EGL_HEIGHT, SIZE, EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_LINEAR)));
    finish();
}

TEST(a_function_that_is_not_offered_has_a_stub_and_another_name_is_an_alias)
{
    start(EGL_PLATFORM_X11_EXT, display, EGL_PBUFFER_BIT);
    draw_corner(eglCreatePbufferSurface(egl, config, LIST(EGL_WIDTH, SIZE, EGL_HEIGHT, SIZE)));
    const PFNGLUSEPROGRAMPROC use_program = (PFNGLUSEPROGRAMPROC)eglGetProcAddress("glUseProgram");
    expect_said(1, "glUseProgram", (use_program(0), use_program(0)));
    assert_int_equal(glGetError(), GL_INVALID_OPERATION);
    ((PFNGLBLENDEQUATIONSEPARATEPROC)eglGetProcAddress("glBlendEquationSeparate"))(GL_MIN, GL_MAX);
    assert_int_equal(get_integer(GL_BLEND_EQUATION_ALPHA), GL_MAX);
    finish();
}
