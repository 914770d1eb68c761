/* Displays, errors and strings. */
#include <dlfcn.h>
#include <stdlib.h>

#include "util/log.h"
#include "winsys/egl/egl.h"

Mutex egl_lock = MUTEX_INIT;
static EglDisplay *displays;
static THREAD_LOCAL EGLint last_error = EGL_SUCCESS;

EGLBoolean egl_result(EGLint error)
{
    return (last_error = error) == EGL_SUCCESS;
}

EGLint pumice_eglGetError(void)
{
    const EGLint error = last_error;
    last_error = EGL_SUCCESS;
    return error;
}

uintptr_t pumice_egl_unsupported(const char *name)
{
    api_log_first_call(name);
    return egl_result(EGL_BAD_PARAMETER);
}

EGLBoolean egl_leave(EGLint error)
{
    mutex_unlock(&egl_lock);
    return egl_result(error);
}

static EglDisplay *enter_any(EGLDisplay handle)
{
    if (thread_has_reentered()) {
        egl_result(EGL_BAD_ACCESS);
        return NULL;
    }
    mutex_lock(&egl_lock);
    for (EglDisplay *display = displays; display; display = display->next)
        if (display == handle)
            return display;
    egl_leave(EGL_BAD_DISPLAY);
    return NULL;
}

EglDisplay *egl_enter(EGLDisplay handle)
{
    EglDisplay *display = enter_any(handle);
    if (!display || display->connection)
        return display;
    egl_leave(EGL_NOT_INITIALIZED);
    return NULL;
}

EglConnection *egl_leave_with_connection(const EglDisplay *display)
{
    EglConnection *connection = display->connection;
    connection->references++;
    mutex_unlock(&egl_lock);
    return connection;
}

void egl_connection_unref(EglConnection *connection)
{
    if (--connection->references)
        return;
    if (connection->gpu)
        gpu_release(connection->gpu);
    if (connection->owns_native)
        XCloseDisplay(connection->native);
    free(connection);
}

bool egl_narrow_list(const EGLAttrib *list, EGLint out[MAX_LIST_LENGTH])
{
    size_t length = 0;
    for (; list && list[length] != EGL_NONE; length += 2) {
        if (length + 2 >= MAX_LIST_LENGTH)
            return egl_result(EGL_BAD_ATTRIBUTE);
        out[length] = (EGLint)list[length];
        out[length + 1] = (EGLint)list[length + 1];
    }
    out[length] = EGL_NONE;
    return true;
}

/* A wl_display begins with a pointer to its interface, which libwayland-client exports by name. */
EGLenum egl_platform_of(void *native)
{
    const char *wish = getenv("EGL_PLATFORM");
    Dl_info info;
    if (native)
        return dladdr(*(void **)native, &info) && info.dli_sname &&
                       !strcmp(info.dli_sname, "wl_display_interface")
                   ? EGL_PLATFORM_WAYLAND_EXT
                   : EGL_PLATFORM_X11_EXT;
    return (wish && strcmp(wish, "x11") != 0) || !getenv("DISPLAY") ? EGL_PLATFORM_SURFACELESS_MESA
                                                                    : EGL_PLATFORM_X11_EXT;
}

EGLDisplay pumice_eglGetPlatformDisplayEXT(EGLenum platform, void *native, const EGLint *list)
{
    EGLint error = EGL_SUCCESS, screen = -1;
    for (; list && *list != EGL_NONE && error == EGL_SUCCESS; list += 2) {
        screen = list[1];
        if (platform != EGL_PLATFORM_X11_EXT || list[0] != EGL_PLATFORM_X11_SCREEN_EXT || screen < 0 ||
            (native && screen >= ScreenCount(native)))
            error = EGL_BAD_ATTRIBUTE;
    }
    if (platform != EGL_PLATFORM_X11_EXT && platform != EGL_PLATFORM_WAYLAND_EXT &&
        (platform != EGL_PLATFORM_SURFACELESS_MESA || native))
        error = EGL_BAD_PARAMETER;
    if (!egl_result(error)) {
        log_message(
            LOG_ERROR,
            "refused an EGL display on the platform 0x%x: Pumice has X11, Wayland and surfaceless, "
            "with no attribute but the screen. Unless the program falls back, start it under X11 or Wayland",
            platform);
        return EGL_NO_DISPLAY;
    }

    mutex_lock(&egl_lock);
    EglDisplay *display = displays;
    while (display &&
           (display->platform != platform || display->given != native || display->screen != screen))
        display = display->next;
    if (!display && (display = malloc(sizeof *display))) {
        *display = (EglDisplay){.next = displays, .platform = platform, .given = native, .screen = screen};
        displays = display;
    }
    egl_leave(display ? EGL_SUCCESS : EGL_BAD_ALLOC);
    return display;
}

EGLDisplay pumice_eglGetPlatformDisplay(EGLenum platform, void *native, const EGLAttrib *list)
{
    EGLint narrow[MAX_LIST_LENGTH];
    return egl_narrow_list(list, narrow) ? pumice_eglGetPlatformDisplayEXT(platform, native, narrow)
                                         : EGL_NO_DISPLAY;
}

EGLDisplay pumice_eglGetDisplay(EGLNativeDisplayType native)
{
    return pumice_eglGetPlatformDisplayEXT(egl_platform_of(native), native, NULL);
}

/* What is current lives on until it is released, but shows nothing more. The lock is not held. */
static void terminate(EglDisplay *display)
{
    mutex_lock(&egl_lock);
    EglConnection *connection = display->connection;
    display->connection = NULL;
    /* A swap on another thread may still be checking the windows, which are about to be freed. */
    while (connection && connection->watch.oldest)
        watch_remove(&connection->watch, connection->watch.oldest);
    mutex_unlock(&egl_lock);
    if (!connection)
        return;

    uint32_t cursor = 0;
    for (const TableEntry *entry; (entry = table_next(&connection->surfaces, &cursor));) {
        EglSurface *surface = entry->value;
        surface_detach(surface->surface);
        egl_surface_destroy(surface);
    }
    cursor = 0;
    for (const TableEntry *entry; (entry = table_next(&connection->contexts, &cursor));) {
        EglContext *context = entry->value;
        context_unref(&context->base);
    }
    table_free(&connection->surfaces);
    table_free(&connection->natives);
    table_free(&connection->contexts);
    egl_connection_unref(connection);
}

static int on_close(Display *dpy, XExtCodes *codes)
{
    (void)codes;
    if (thread_has_reentered())
        return 0;
    /* Displays are only ever added at the head, so the rest of the list can be walked without the lock. */
    mutex_lock(&egl_lock);
    EglDisplay *first = displays;
    mutex_unlock(&egl_lock);
    for (EglDisplay *display = first; display; display = display->next)
        if (display->given == dpy)
            terminate(display);
    return 0;
}

static bool connect_to_x(EglConnection *connection)
{
    if (connection->native)
        return x11_on_close(connection->native, on_close);
    connection->native = XOpenDisplay(NULL);
    connection->owns_native = connection->native != NULL;
    if (!connection->native)
        log_message(LOG_ERROR, "EGL could not open the X display \"%s\": check DISPLAY", XDisplayName(NULL));
    return connection->owns_native;
}

/* NULL when there is no server, device or memory. The lock is not held. */
static EglConnection *connection_create(EglDisplay *display)
{
    EglConnection *connection = malloc(sizeof *connection);
    if (!connection)
        return NULL;
    *connection = (EglConnection){
        .references = 1,
        .display = display,
        .native = display->given,
        .watch = {.lock = &egl_lock, .forget = egl_forget_window, .owner = connection},
    };
    if (display->platform == EGL_PLATFORM_X11_EXT) {
        if (!connect_to_x(connection))
            goto fail;
        connection->watch.display = connection->native;
    }
    connection->gpu = gpu_acquire();
    if (!connection->gpu)
        goto fail;
    return connection;

fail:
    egl_connection_unref(connection);
    return NULL; /* NOLINT(clang-analyzer-unix.Malloc): it does not follow atomic counts */
}

/* The lock is held. */
static void adopt_connection(EglDisplay *display, EglConnection *connection)
{
    display->connection = connection;
    if (display->platform == EGL_PLATFORM_X11_EXT) {
        Display *dpy = connection->native;
        const int screen =
            display->screen < 0 ? DefaultScreen(dpy) : MIN(display->screen, ScreenCount(dpy) - 1);
        display->visual = XVisualIDFromVisual(DefaultVisual(dpy, screen));
    }

    GlVisual visuals[MAX_VISUALS];
    const size_t visual_count = visuals_list(gpu_caps(connection->gpu), visuals);
    display->config_count = 0;
    for (size_t i = 0; i < visual_count; i++) {
        if (!visuals[i].double_buffered || visuals[i].accum_bits)
            continue;
        const size_t index = display->config_count++;
        display->configs[index] = (EglConfig){.visual = visuals[i], .id = (EGLint)index + 1};
    }
}

/* The lock is not held. */
static bool initialise(EglDisplay *display)
{
    EglConnection *connection = connection_create(display);
    if (!connection)
        return false;
    mutex_lock(&egl_lock);
    /* Another thread may have initialised the display meanwhile. */
    const bool first = !display->connection;
    if (first)
        adopt_connection(display, connection);
    mutex_unlock(&egl_lock);
    if (!first)
        egl_connection_unref(connection);
    return true;
}

EGLBoolean pumice_eglInitialize(EGLDisplay dpy, EGLint *major, EGLint *minor)
{
    EglDisplay *display = enter_any(dpy);
    if (!display)
        return EGL_FALSE;
    const bool initialised = display->connection != NULL;
    mutex_unlock(&egl_lock);
    if (!initialised && !initialise(display))
        return egl_result(EGL_NOT_INITIALIZED);
    if (major)
        *major = 1;
    if (minor)
        *minor = 4;
    return egl_result(EGL_SUCCESS);
}

EGLBoolean pumice_eglTerminate(EGLDisplay dpy)
{
    EglDisplay *display = enter_any(dpy);
    if (!display)
        return EGL_FALSE;
    mutex_unlock(&egl_lock);
    terminate(display);
    return egl_result(EGL_SUCCESS);
}

const char *pumice_eglQueryString(EGLDisplay dpy, EGLint name)
{
    static const char *const strings[] = {
        "Pumice",
        ("1.4 Pumice " PUMICE_VERSION_STRING),
        "EGL_KHR_create_context EGL_KHR_get_all_proc_addresses EGL_KHR_surfaceless_context",
        "OpenGL",
    };
    if (dpy == EGL_NO_DISPLAY && name == EGL_EXTENSIONS) {
        egl_result(EGL_SUCCESS);
        return "EGL_EXT_client_extensions EGL_EXT_platform_base "
               "EGL_KHR_client_get_all_proc_addresses " EGL_PLATFORM_EXTENSIONS;
    }
    if (!egl_enter(dpy))
        return NULL;
    const bool known = name == EGL_CLIENT_APIS || (name >= EGL_VENDOR && name <= EGL_EXTENSIONS);
    return egl_leave(known ? EGL_SUCCESS : EGL_BAD_PARAMETER) && known
               ? strings[name == EGL_CLIENT_APIS ? 3 : name - EGL_VENDOR]
               : NULL;
}

ApiFunction pumice_eglGetProcAddress(const char *name)
{
#define ENTRY(result, function, parameters, arguments) {#function, (ApiFunction)pumice_##function},
    static const ApiEntry entries[] = {EACH_EGL_FUNCTION(ENTRY)};
    return api_find_among(entries, ARRAY_SIZE(entries), name);
}
