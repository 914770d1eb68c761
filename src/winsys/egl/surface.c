#include <stdlib.h>

#include "winsys/egl/egl.h"

EglSurface *egl_surface(const EglDisplay *display, EGLSurface handle)
{
    EglSurface *surface = display->surfaces;
    while (surface && surface != handle)
        surface = surface->next;
    return surface;
}

void egl_surface_destroy(EglDisplay *display, EglSurface *surface)
{
    EglSurface **link = &display->surfaces;
    while (*link != surface)
        link = &(*link)->next;
    *link = surface->next;
    surface_unref(surface->surface);
    free(surface);
}

static EGLint read_attributes(const EGLint *list, EglSurface *surface, EGLint size[2])
{
    const bool pbuffer = surface->type == EGL_PBUFFER_BIT;
    for (; list && *list != EGL_NONE; list += 2) {
        const EGLint name = list[0], value = list[1];
        if (pbuffer && (name == EGL_WIDTH || name == EGL_HEIGHT))
            size[name == EGL_HEIGHT] = value;
        else if (pbuffer && name == EGL_LARGEST_PBUFFER)
            surface->largest = value != 0;
        else if (pbuffer && (name == EGL_TEXTURE_FORMAT || name == EGL_TEXTURE_TARGET) &&
                 value == EGL_NO_TEXTURE)
            continue;
        else if (!(surface->type == EGL_WINDOW_BIT && name == EGL_RENDER_BUFFER &&
                   (value == EGL_BACK_BUFFER || value == EGL_SINGLE_BUFFER)) &&
                 !(pbuffer && name == EGL_MIPMAP_TEXTURE) && name != EGL_VG_COLORSPACE &&
                 name != EGL_VG_ALPHA_FORMAT)
            return EGL_BAD_ATTRIBUTE;
    }
    return size[0] < 0 || size[1] < 0 ? EGL_BAD_PARAMETER : EGL_SUCCESS;
}

static EGLint check_native(const EglDisplay *display, const EglSurface *fields)
{
    X11Geometry geometry;
    const bool x11 = display->platform == EGL_PLATFORM_X11_EXT;
    if (fields->type == EGL_WINDOW_BIT &&
        (!display->native || !fields->native || (x11 && !x11_window_visual(display->native, fields->native))))
        return EGL_BAD_NATIVE_WINDOW;
    if (fields->type == EGL_PIXMAP_BIT && (!x11 || !x11_geometry(display->native, fields->native, &geometry)))
        return EGL_BAD_NATIVE_PIXMAP;
    if (!fields->config)
        return EGL_BAD_CONFIG;
    if (!(egl_surface_types(display, fields->config) & fields->type) ||
        (fields->type == EGL_PIXMAP_BIT && geometry.depth != 24 && geometry.depth != 32))
        return EGL_BAD_MATCH;
    for (const EglSurface *other = display->surfaces; fields->native && other; other = other->next)
        if (other->native == fields->native)
            return EGL_BAD_ALLOC;
    return EGL_SUCCESS;
}

static Native *native_of(const EglDisplay *display, const EglSurface *surface)
{
    if (display->platform == EGL_PLATFORM_WAYLAND_EXT)
        return wayland_window_create(display->native,
                                     (void *)surface->native); /* NOLINT(performance-no-int-to-ptr) */
    return (surface->type == EGL_WINDOW_BIT ? x11_window_create : x11_pixmap_create)(display->native,
                                                                                     surface->native);
}

static EGLint add(EglDisplay *display, EglSurface fields, const EGLint *list)
{
    const EGLint most = (EGLint)gpu_caps(display->gpu)->max_target_size;
    EGLint size[2] = {0, 0}, error = check_native(display, &fields);
    if (error != EGL_SUCCESS || (error = read_attributes(list, &fields, size)) != EGL_SUCCESS)
        return error;

    GlVisual visual = fields.config->visual;
    visual.double_buffered = fields.type == EGL_WINDOW_BIT;
    EglSurface *surface = MAX(size[0], size[1]) <= most || fields.largest ? malloc(sizeof *surface) : NULL;
    if (!surface ||
        !(fields.surface =
              surface_create(&visual, (uint32_t)MIN(size[0], most), (uint32_t)MIN(size[1], most))) ||
        (fields.native && !surface_attach(fields.surface, native_of(display, &fields)))) {
        surface_unref(fields.surface);
        free(surface);
        return EGL_BAD_ALLOC;
    }
    *surface = fields;
    surface->next = display->surfaces;
    display->surfaces = surface;
    return EGL_SUCCESS;
}

static EGLSurface create(EGLDisplay dpy, EGLConfig config, EGLint type, uintptr_t native, const EGLint *list)
{
    EglDisplay *display = egl_enter(dpy);
    if (!display)
        return EGL_NO_SURFACE;
    const EglSurface fields = {.type = type,
                               .native = native,
                               .config = egl_config(display, config),
                               .swap_behavior = EGL_BUFFER_DESTROYED,
                               .render_buffer = type == EGL_PIXMAP_BIT ? EGL_SINGLE_BUFFER : EGL_BACK_BUFFER};
    const EGLint error = add(display, fields, list);
    EGLSurface surface = error == EGL_SUCCESS ? display->surfaces : EGL_NO_SURFACE;
    egl_leave(error);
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
    /* The program may now destroy the window, though the surface is still current. */
    if (found->type == EGL_WINDOW_BIT)
        surface_detach(found->surface);
    egl_surface_destroy(dpy, found);
    return egl_leave(EGL_SUCCESS);
}

EGLBoolean pumice_eglQuerySurface(EGLDisplay dpy, EGLSurface surface, EGLint attribute, EGLint *value)
{
    const EglSurface *found = enter(dpy, surface);
    if (!found)
        return EGL_FALSE;
    uint32_t width, height;
    surface_size(found->surface, &width, &height);
    const bool pbuffer = found->type == EGL_PBUFFER_BIT;
    const struct {
        EGLint name, value;
        bool applies;
    } rows[] = {
        {EGL_WIDTH, (EGLint)width, true},
        {EGL_HEIGHT, (EGLint)height, true},
        {EGL_CONFIG_ID, found->config->id, true},
        {EGL_RENDER_BUFFER, found->render_buffer, true},
        {EGL_SWAP_BEHAVIOR, found->swap_behavior, true},
        {EGL_MULTISAMPLE_RESOLVE, EGL_MULTISAMPLE_RESOLVE_DEFAULT, true},
        {EGL_HORIZONTAL_RESOLUTION, EGL_UNKNOWN, true},
        {EGL_VERTICAL_RESOLUTION, EGL_UNKNOWN, true},
        {EGL_PIXEL_ASPECT_RATIO, EGL_UNKNOWN, true},
        {EGL_VG_ALPHA_FORMAT, EGL_VG_ALPHA_FORMAT_NONPRE, true},
        {EGL_VG_COLORSPACE, EGL_VG_COLORSPACE_sRGB, true},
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
            return egl_leave(value ? EGL_SUCCESS : EGL_BAD_PARAMETER);
        }
    }
    return egl_leave(EGL_BAD_ATTRIBUTE);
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
    const EglContext *context = egl_current();
    if (!enter(dpy, surface) ||
        !egl_leave(context && context->draw == surface ? EGL_SUCCESS : EGL_BAD_SURFACE) || !context)
        return EGL_FALSE;
    return egl_result(surface_swap(context->base.draw) ? EGL_SUCCESS
                      : gpu_is_lost(context->base.gpu) ? EGL_CONTEXT_LOST
                                                       : EGL_BAD_ALLOC);
}

EGLBoolean pumice_eglCopyBuffers(EGLDisplay dpy, EGLSurface surface, EGLNativePixmapType target)
{
    const EglSurface *found = enter(dpy, surface);
    if (!found)
        return EGL_FALSE;
    const EglDisplay *display = dpy;
    X11Geometry geometry;
    uint32_t width, height;
    surface_size(found->surface, &width, &height);
    if (display->platform != EGL_PLATFORM_X11_EXT || !x11_geometry(display->native, target, &geometry))
        return egl_leave(EGL_BAD_NATIVE_PIXMAP);
    if (geometry.width != width || geometry.height != height ||
        (geometry.depth != 24 && geometry.depth != 32))
        return egl_leave(EGL_BAD_MATCH);

    Native *pixmap = x11_pixmap_create(display->native, target);
    GpuImage *color = gl_drawable_color(found->surface->buffers, true);
    if (pixmap && color)
        pixmap->kind->store(pixmap, color);
    const EGLint error = pixmap && color ? EGL_SUCCESS : EGL_BAD_ALLOC;
    if (pixmap)
        pixmap->kind->destroy(pixmap);
    gpu_image_unref(color);
    return egl_leave(error);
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
