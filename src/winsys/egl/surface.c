#include <stdlib.h>

#include "util/log.h"
#include "winsys/egl/egl.h"

EglSurface *egl_surface(const EglDisplay *display, EGLSurface handle)
{
    return table_find(&display->connection->surfaces, (uintptr_t)handle);
}

void egl_surface_destroy(EglSurface *surface)
{
    if (!surface)
        return;
    surface_unref(surface->surface);
    free(surface);
}

static bool is_watched(const EglConnection *connection, const EglSurface *surface)
{
    return connection->display->platform == EGL_PLATFORM_X11_EXT && surface->type == EGL_WINDOW_BIT &&
           surface->native;
}

void egl_surface_note_use(EglConnection *connection, EglSurface *surface)
{
    if (is_watched(connection, surface))
        watch_note_use(&connection->watch, &surface->watched);
}

/* The lock is held. */
static EGLint link_surface(EglConnection *connection, EglSurface *surface)
{
    if (!egl_is_open(connection))
        return EGL_NOT_INITIALIZED;
    /* Another thread may have given the native a surface since it was checked. */
    if (table_find(&connection->natives, surface->native))
        return EGL_BAD_ALLOC;
    if (!table_set(&connection->surfaces, (uintptr_t)surface, surface))
        return EGL_BAD_ALLOC;
    if (surface->native && !table_set(&connection->natives, surface->native, surface)) {
        table_remove(&connection->surfaces, (uintptr_t)surface);
        return EGL_BAD_ALLOC;
    }
    if (is_watched(connection, surface))
        watch_add(&connection->watch, &surface->watched, surface->native, surface->surface);
    return EGL_SUCCESS;
}

/* The lock is held. */
static void unlink_native(EglConnection *connection, EglSurface *surface)
{
    if (is_watched(connection, surface))
        watch_remove(&connection->watch, &surface->watched);
    table_remove(&connection->natives, surface->native);
    surface->native = 0;
}

void egl_forget_window(void *owner, Window window)
{
    EglConnection *connection = owner;
    Surface *surface = NULL;
    mutex_lock(&egl_lock);
    EglSurface *found = egl_is_open(connection) ? table_find(&connection->natives, window) : NULL;
    if (found) {
        unlink_native(connection, found);
        surface = surface_ref(found->surface);
    }
    mutex_unlock(&egl_lock);
    if (!surface)
        return;
    surface_detach(surface);
    if (!surface_resize(surface, 0, 0))
        log_message(LOG_WARNING, "the buffers of a destroyed window could not be freed");
    surface_unref(surface);
}

/* Whether a surface may have an attribute that changes nothing here. Drivers take those of their extensions,
 * and programs do not always check for them. */
static bool is_harmless(EGLint type, EGLint name, EGLint value)
{
    switch (name) {
    case EGL_TEXTURE_FORMAT:
    case EGL_TEXTURE_TARGET:
        return type == EGL_PBUFFER_BIT && value == EGL_NO_TEXTURE;
    case EGL_MIPMAP_TEXTURE:
        return type == EGL_PBUFFER_BIT;
    case EGL_RENDER_BUFFER:
        return type == EGL_WINDOW_BIT && (value == EGL_BACK_BUFFER || value == EGL_SINGLE_BUFFER);
    case EGL_PRESENT_OPAQUE_EXT:
    case EGL_POST_SUB_BUFFER_SUPPORTED_NV:
        return type == EGL_WINDOW_BIT;
    default:
        return name == EGL_VG_COLORSPACE || name == EGL_VG_ALPHA_FORMAT || name == EGL_GL_COLORSPACE;
    }
}

static EGLint read_attributes(const EGLint *list, EglSurface *surface, EGLint size[2])
{
    const bool pbuffer = surface->type == EGL_PBUFFER_BIT;
    for (; list && *list != EGL_NONE; list += 2) {
        const EGLint name = list[0], value = list[1];
        if (pbuffer && (name == EGL_WIDTH || name == EGL_HEIGHT)) {
            size[name == EGL_HEIGHT] = value;
        } else if (pbuffer && name == EGL_LARGEST_PBUFFER) {
            surface->largest = value != 0;
        } else if (!is_harmless(surface->type, name, value)) {
            log_message(LOG_ERROR,
                        "refused a surface with the attribute 0x%x set to 0x%x, which Pumice's EGL 1.4 does "
                        "not take. Unless the program falls back, run it without Pumice",
                        name, value);
            return EGL_BAD_ATTRIBUTE;
        }
    }
    return size[0] < 0 || size[1] < 0 ? EGL_BAD_PARAMETER : EGL_SUCCESS;
}

/* What eglCreate*Surface was asked for, with what it needs of the display's state under the lock. */
typedef struct SurfaceRequest {
    EglSurface fields;
    GlVisual visual;
    bool config_has_type, native_is_taken;
    EGLint size[2];
} SurfaceRequest;

static EGLint check_native(const EglConnection *connection, const SurfaceRequest *request)
{
    const EglSurface *fields = &request->fields;
    const bool x11 = connection->display->platform == EGL_PLATFORM_X11_EXT;
    bool depth_matches = true;
    if (fields->type == EGL_WINDOW_BIT) {
        if (!connection->native || !fields->native)
            return EGL_BAD_NATIVE_WINDOW;
        if (x11 && !x11_window_visual(connection->native, fields->native))
            return EGL_BAD_NATIVE_WINDOW;
    } else if (fields->type == EGL_PIXMAP_BIT) {
        X11Geometry geometry;
        if (!x11 || !x11_geometry(connection->native, fields->native, &geometry))
            return EGL_BAD_NATIVE_PIXMAP;
        depth_matches = x11_depth_is_usable(connection->native, geometry.depth);
    }
    if (!fields->config)
        return EGL_BAD_CONFIG;
    if (!request->config_has_type || !depth_matches)
        return EGL_BAD_MATCH;
    return request->native_is_taken ? EGL_BAD_ALLOC : EGL_SUCCESS;
}

static EGLint check_request(const EglConnection *connection, SurfaceRequest *request, const EGLint *list)
{
    EGLint error = check_native(connection, request);
    if (error != EGL_SUCCESS)
        return error;
    error = read_attributes(list, &request->fields, request->size);
    if (error != EGL_SUCCESS)
        return error;
    const EGLint most = (EGLint)gpu_caps(connection->gpu)->max_target_size;
    for (size_t i = 0; i < ARRAY_SIZE(request->size); i++) {
        if (request->size[i] > most && !request->fields.largest)
            return EGL_BAD_ALLOC;
        request->size[i] = MIN(request->size[i], most);
    }
    return EGL_SUCCESS;
}

static Native *native_of(const EglConnection *connection, const EglSurface *surface)
{
    if (connection->display->platform == EGL_PLATFORM_WAYLAND_EXT) {
        void *window = (void *)surface->native; /* NOLINT(performance-no-int-to-ptr) */
        return wayland_window_create(connection->native, window);
    }
    if (surface->type == EGL_WINDOW_BIT)
        return x11_window_create(connection->native, surface->native);
    return x11_pixmap_create(connection->native, surface->native);
}

/* In no table yet. NULL when out of memory or when the device is lost. The lock is not held. */
static EglSurface *build(const EglConnection *connection, const SurfaceRequest *request)
{
    EglSurface *surface = malloc(sizeof *surface);
    if (!surface)
        return NULL;
    *surface = request->fields;
    surface->surface =
        surface_create(&request->visual, (uint32_t)request->size[0], (uint32_t)request->size[1]);
    if (!surface->surface)
        goto fail;
    if (surface->native && !surface_attach(surface->surface, native_of(connection, surface)))
        goto fail;
    return surface;

fail:
    egl_surface_destroy(surface);
    return NULL;
}

/* The lock is not held. */
static EGLint add(EglConnection *connection, const SurfaceRequest *request, EGLSurface *out)
{
    if (is_watched(connection, &request->fields))
        watch_check_now(&connection->watch);
    EglSurface *surface = build(connection, request);
    if (!surface)
        return egl_failure(connection->gpu);
    mutex_lock(&egl_lock);
    const EGLint error = link_surface(connection, surface);
    mutex_unlock(&egl_lock);
    if (error == EGL_SUCCESS)
        *out = surface;
    else
        egl_surface_destroy(surface);
    return error;
}

static EGLSurface create(EGLDisplay dpy, EGLConfig config, EGLint type, uintptr_t native, const EGLint *list)
{
    const EglDisplay *display = egl_enter(dpy);
    if (!display)
        return EGL_NO_SURFACE;
    SurfaceRequest request = {
        .fields = {.type = type,
                   .native = native,
                   .config = egl_config(display, config),
                   .swap_behavior = EGL_BUFFER_DESTROYED,
                   .render_buffer = type == EGL_PIXMAP_BIT ? EGL_SINGLE_BUFFER : EGL_BACK_BUFFER},
        .native_is_taken = table_find(&display->connection->natives, native) != NULL,
    };
    if (request.fields.config) {
        request.config_has_type = egl_surface_types(display, request.fields.config) & type;
        request.visual = request.fields.config->visual;
        request.visual.double_buffered = type == EGL_WINDOW_BIT;
    }
    EglConnection *connection = egl_leave_with_connection(display);

    EGLSurface surface = EGL_NO_SURFACE;
    EGLint error = check_request(connection, &request, list);
    if (error == EGL_SUCCESS)
        error = add(connection, &request, &surface);
    egl_connection_unref(connection);
    egl_result(error);
    return surface;
}

/* Through the platform calls, X11's windows and pixmaps come by address. */
static EGLSurface create_for_platform(EGLDisplay dpy, EGLConfig config, EGLint type, void *native,
                                      const EGLint *list)
{
    const EglDisplay *display = egl_enter(dpy);
    if (!display)
        return EGL_NO_SURFACE;
    egl_leave(EGL_SUCCESS);
    return create(
        dpy, config, type,
        native && display->platform == EGL_PLATFORM_X11_EXT ? *(const XID *)native : (uintptr_t)native, list);
}

EGLSurface pumice_eglCreateWindowSurface(EGLDisplay dpy, EGLConfig config, EGLNativeWindowType window,
                                         const EGLint *list)
{
    return create(dpy, config, EGL_WINDOW_BIT, (uintptr_t)window, list);
}

EGLSurface pumice_eglCreatePixmapSurface(EGLDisplay dpy, EGLConfig config, EGLNativePixmapType pixmap,
                                         const EGLint *list)
{
    return create(dpy, config, EGL_PIXMAP_BIT, (uintptr_t)pixmap, list);
}

EGLSurface pumice_eglCreatePbufferSurface(EGLDisplay dpy, EGLConfig config, const EGLint *list)
{
    return create(dpy, config, EGL_PBUFFER_BIT, 0, list);
}

EGLSurface pumice_eglCreatePlatformWindowSurfaceEXT(EGLDisplay dpy, EGLConfig config, void *window,
                                                    const EGLint *list)
{
    return create_for_platform(dpy, config, EGL_WINDOW_BIT, window, list);
}

EGLSurface pumice_eglCreatePlatformPixmapSurfaceEXT(EGLDisplay dpy, EGLConfig config, void *pixmap,
                                                    const EGLint *list)
{
    return create_for_platform(dpy, config, EGL_PIXMAP_BIT, pixmap, list);
}

EGLSurface pumice_eglCreatePlatformWindowSurface(EGLDisplay dpy, EGLConfig config, void *window,
                                                 const EGLAttrib *list)
{
    EGLint narrow[MAX_LIST_LENGTH];
    return egl_narrow_list(list, narrow) ? create_for_platform(dpy, config, EGL_WINDOW_BIT, window, narrow)
                                         : EGL_NO_SURFACE;
}

EGLSurface pumice_eglCreatePlatformPixmapSurface(EGLDisplay dpy, EGLConfig config, void *pixmap,
                                                 const EGLAttrib *list)
{
    EGLint narrow[MAX_LIST_LENGTH];
    return egl_narrow_list(list, narrow) ? create_for_platform(dpy, config, EGL_PIXMAP_BIT, pixmap, narrow)
                                         : EGL_NO_SURFACE;
}

/* Only OpenVG has such buffers. */
EGLSurface pumice_eglCreatePbufferFromClientBuffer(EGLDisplay dpy, EGLenum type, EGLClientBuffer buffer,
                                                   EGLConfig config, const EGLint *list)
{
    (void)type, (void)buffer, (void)config, (void)list;
    if (egl_enter(dpy))
        egl_leave(EGL_BAD_PARAMETER);
    return EGL_NO_SURFACE;
}

/* As egl_enter, for a surface. */
static EglSurface *enter(EGLDisplay dpy, EGLSurface handle)
{
    const EglDisplay *display = egl_enter(dpy);
    EglSurface *surface = display ? egl_surface(display, handle) : NULL;
    if (display && !surface)
        egl_leave(EGL_BAD_SURFACE);
    return surface;
}

EGLBoolean pumice_eglDestroySurface(EGLDisplay dpy, EGLSurface surface)
{
    EglSurface *found = enter(dpy, surface);
    if (!found)
        return EGL_FALSE;
    const EglDisplay *display = dpy;
    unlink_native(display->connection, found);
    table_remove(&display->connection->surfaces, (uintptr_t)found);
    EglConnection *connection = egl_leave_with_connection(display);

    /* The program may now destroy the window, though the surface is still current. */
    if (found->type == EGL_WINDOW_BIT)
        surface_detach(found->surface);
    egl_surface_destroy(found);
    egl_connection_unref(connection);
    return egl_result(EGL_SUCCESS);
}

/* A copy of a surface's record, with the references that let it be used without the lock. */
typedef struct HeldSurface {
    EglConnection *connection;
    EglSurface fields;
    EGLint config_id;
} HeldSurface;

/* Sets the error if it fails. */
static bool hold(EGLDisplay dpy, EGLSurface handle, HeldSurface *out)
{
    const EglSurface *found = enter(dpy, handle);
    if (!found)
        return false;
    out->fields = *found;
    out->config_id = found->config->id;
    surface_ref(found->surface);
    out->connection = egl_leave_with_connection(dpy);
    return true;
}

/* Drops the references, and does as egl_result. */
static EGLBoolean let_go(const HeldSurface *held, EGLint error)
{
    surface_unref(held->fields.surface);
    egl_connection_unref(held->connection);
    return egl_result(error);
}

static EGLint query(const HeldSurface *held, EGLint attribute, EGLint *value)
{
    const EglSurface *found = &held->fields;
    uint32_t width, height;
    surface_size(found->surface, &width, &height);
    const bool pbuffer = found->type == EGL_PBUFFER_BIT;
    const struct {
        EGLint name, value;
        bool applies;
    } rows[] = {
        {EGL_WIDTH, (EGLint)width, true},
        {EGL_HEIGHT, (EGLint)height, true},
        {EGL_CONFIG_ID, held->config_id, true},
        {EGL_RENDER_BUFFER, found->render_buffer, true},
        {EGL_SWAP_BEHAVIOR, found->swap_behavior, true},
        {EGL_MULTISAMPLE_RESOLVE, EGL_MULTISAMPLE_RESOLVE_DEFAULT, true},
        {EGL_HORIZONTAL_RESOLUTION, EGL_UNKNOWN, true},
        {EGL_VERTICAL_RESOLUTION, EGL_UNKNOWN, true},
        {EGL_PIXEL_ASPECT_RATIO, EGL_UNKNOWN, true},
        {EGL_VG_ALPHA_FORMAT, EGL_VG_ALPHA_FORMAT_NONPRE, true},
        {EGL_VG_COLORSPACE, EGL_VG_COLORSPACE_sRGB, true},
        {EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_LINEAR, true},
        {EGL_LARGEST_PBUFFER, found->largest, pbuffer},
        {EGL_TEXTURE_FORMAT, EGL_NO_TEXTURE, pbuffer},
        {EGL_TEXTURE_TARGET, EGL_NO_TEXTURE, pbuffer},
        {EGL_MIPMAP_TEXTURE, EGL_FALSE, pbuffer},
        {EGL_MIPMAP_LEVEL, 0, pbuffer},
    };
    for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
        if (rows[i].name == attribute) {
            if (value && rows[i].applies)
                *value = rows[i].value;
            return value ? EGL_SUCCESS : EGL_BAD_PARAMETER;
        }
    }
    return EGL_BAD_ATTRIBUTE;
}

EGLBoolean pumice_eglQuerySurface(EGLDisplay dpy, EGLSurface surface, EGLint attribute, EGLint *value)
{
    HeldSurface held;
    if (!hold(dpy, surface, &held))
        return EGL_FALSE;
    const EGLint error = query(&held, attribute, value);
    return let_go(&held, error);
}

EGLBoolean pumice_eglSurfaceAttrib(EGLDisplay dpy, EGLSurface surface, EGLint attribute, EGLint value)
{
    EglSurface *found = enter(dpy, surface);
    if (!found)
        return EGL_FALSE;
    if (attribute == EGL_MULTISAMPLE_RESOLVE)
        return egl_leave(value == EGL_MULTISAMPLE_RESOLVE_DEFAULT ? EGL_SUCCESS
                         : value == EGL_MULTISAMPLE_RESOLVE_BOX   ? EGL_BAD_MATCH
                                                                  : EGL_BAD_PARAMETER);
    if (attribute != EGL_SWAP_BEHAVIOR || (value != EGL_BUFFER_PRESERVED && value != EGL_BUFFER_DESTROYED))
        return egl_leave(attribute == EGL_SWAP_BEHAVIOR || attribute == EGL_MIPMAP_LEVEL ? EGL_BAD_PARAMETER
                                                                                         : EGL_BAD_ATTRIBUTE);
    found->swap_behavior = value;
    found->surface->keep_ancillary = value == EGL_BUFFER_PRESERVED;
    return egl_leave(EGL_SUCCESS);
}

/* No config can be bound to a texture, which is for OpenGL ES alone. */
EGLBoolean pumice_eglBindTexImage(EGLDisplay dpy, EGLSurface surface, EGLint buffer)
{
    return enter(dpy, surface) && egl_leave(buffer == EGL_BACK_BUFFER ? EGL_BAD_SURFACE : EGL_BAD_PARAMETER);
}

EGLBoolean pumice_eglReleaseTexImage(EGLDisplay dpy, EGLSurface surface, EGLint buffer)
{
    return pumice_eglBindTexImage(dpy, surface, buffer);
}

EGLBoolean pumice_eglSwapBuffers(EGLDisplay dpy, EGLSurface surface)
{
    HeldSurface held;
    if (!hold(dpy, surface, &held))
        return EGL_FALSE;
    const EglContext *context = egl_current();
    if (!context || context->base.draw != held.fields.surface)
        return let_go(&held, EGL_BAD_SURFACE);
    /* The swap of a pbuffer or pixmap is only a flush, which reports nothing. */
    const bool swapped = surface_swap(held.fields.surface) || gpu_is_abandoned(held.connection->gpu);
    if (!swapped || gpu_is_lost(held.connection->gpu))
        return let_go(&held, egl_failure(held.connection->gpu));
    if (held.fields.type == EGL_WINDOW_BIT)
        watch_check_idle(&held.connection->watch);
    return let_go(&held, EGL_SUCCESS);
}

static EGLint copy_to_pixmap(const EglConnection *connection, Surface *surface, Pixmap target)
{
    X11Geometry geometry;
    if (connection->display->platform != EGL_PLATFORM_X11_EXT ||
        !x11_geometry(connection->native, target, &geometry))
        return EGL_BAD_NATIVE_PIXMAP;
    uint32_t width, height;
    surface_size(surface, &width, &height);
    if (geometry.width != width || geometry.height != height)
        return EGL_BAD_MATCH;
    if (!x11_depth_is_usable(connection->native, geometry.depth))
        return EGL_BAD_MATCH;

    Native *pixmap = x11_pixmap_create(connection->native, target);
    if (!pixmap)
        return EGL_BAD_ALLOC;
    const bool copied = surface_copy_to(surface, pixmap);
    pixmap->kind->destroy(pixmap);
    return copied ? EGL_SUCCESS : egl_failure(connection->gpu);
}

EGLBoolean pumice_eglCopyBuffers(EGLDisplay dpy, EGLSurface surface, EGLNativePixmapType target)
{
    HeldSurface held;
    if (!hold(dpy, surface, &held))
        return EGL_FALSE;
    const EGLint error = copy_to_pixmap(held.connection, held.fields.surface, target);
    return let_go(&held, error);
}

EGLBoolean pumice_eglSwapInterval(EGLDisplay dpy, EGLint interval)
{
    const EglContext *context = egl_current();
    if (!egl_enter(dpy))
        return EGL_FALSE;
    if (!context || !context->base.draw)
        return egl_leave(context ? EGL_BAD_SURFACE : EGL_BAD_CONTEXT);
    context->base.draw->swap_interval = clamp_int(interval, 0, 1);
    return egl_leave(EGL_SUCCESS);
}
