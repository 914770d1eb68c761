#include "winsys/egl/egl.h"

const EglConfig *egl_config(const EglDisplay *display, EGLConfig handle)
{
    for (size_t i = 0; i < display->config_count; i++)
        if (handle == &display->configs[i])
            return handle;
    return NULL;
}

EGLint egl_surface_types(const EglDisplay *display, const EglConfig *config)
{
    const bool pixmaps = display->platform == EGL_PLATFORM_X11_EXT && !config->visual.samples;
    return EGL_PBUFFER_BIT | EGL_SWAP_BEHAVIOR_PRESERVED_BIT |
           (display->platform != EGL_PLATFORM_SURFACELESS_MESA ? EGL_WINDOW_BIT : 0) |
           (pixmaps ? EGL_PIXMAP_BIT : 0);
}

enum { ATTRIBUTE_COUNT = 33, ANY = EGL_DONT_CARE };

typedef struct Attributes {
    struct Attribute {
        EGLint name;
        Match match;
        EGLint unasked, value;
    } rows[ATTRIBUTE_COUNT];
} Attributes;

/* Tables 3.1 and 3.4. */
static Attributes attributes_of(const EglDisplay *display, const EglConfig *config)
{
    const GlVisual *v = &config->visual;
    const EGLint largest = (EGLint)gpu_caps(display->connection->gpu)->max_target_size;
    /* clang-format off */
    return (Attributes){{
        {EGL_CONFIG_ID,               MATCH_EXACT,  ANY,            config->id},
        {EGL_BUFFER_SIZE,             MATCH_LEAST,  0,              24 + v->alpha_bits},
        {EGL_RED_SIZE,                MATCH_LEAST,  0,              8},
        {EGL_GREEN_SIZE,              MATCH_LEAST,  0,              8},
        {EGL_BLUE_SIZE,               MATCH_LEAST,  0,              8},
        {EGL_LUMINANCE_SIZE,          MATCH_LEAST,  0,              0},
        {EGL_ALPHA_SIZE,              MATCH_LEAST,  0,              v->alpha_bits},
        {EGL_ALPHA_MASK_SIZE,         MATCH_LEAST,  0,              0},
        {EGL_BIND_TO_TEXTURE_RGB,     MATCH_EXACT,  ANY,            EGL_FALSE},
        {EGL_BIND_TO_TEXTURE_RGBA,    MATCH_EXACT,  ANY,            EGL_FALSE},
        {EGL_COLOR_BUFFER_TYPE,       MATCH_EXACT,  EGL_RGB_BUFFER, EGL_RGB_BUFFER},
        {EGL_CONFIG_CAVEAT,           MATCH_EXACT,  ANY,            EGL_NONE},
        {EGL_CONFORMANT,              MATCH_MASK,   0,              EGL_OPENGL_BIT},
        {EGL_DEPTH_SIZE,              MATCH_LEAST,  0,              v->depth_bits},
        {EGL_LEVEL,                   MATCH_EXACT,  0,              0},
        {EGL_MATCH_NATIVE_PIXMAP,     MATCH_IGNORE, ANY,            EGL_NONE},
        {EGL_MAX_PBUFFER_WIDTH,       MATCH_IGNORE, ANY,            largest},
        {EGL_MAX_PBUFFER_HEIGHT,      MATCH_IGNORE, ANY,            largest},
        {EGL_MAX_PBUFFER_PIXELS,      MATCH_IGNORE, ANY,            largest * largest},
        {EGL_MAX_SWAP_INTERVAL,       MATCH_EXACT,  ANY,            1},
        {EGL_MIN_SWAP_INTERVAL,       MATCH_EXACT,  ANY,            0},
        {EGL_NATIVE_RENDERABLE,       MATCH_EXACT,  ANY,            display->visual != 0},
        {EGL_NATIVE_VISUAL_ID,        MATCH_IGNORE, ANY,            (EGLint)display->visual},
        {EGL_NATIVE_VISUAL_TYPE,      MATCH_EXACT,  ANY,            display->visual ? TrueColor : EGL_NONE},
        {EGL_RENDERABLE_TYPE,         MATCH_MASK,   0,                          EGL_OPENGL_BIT},
        {EGL_SAMPLE_BUFFERS,          MATCH_LEAST,  0,              v->samples > 0},
        {EGL_SAMPLES,                 MATCH_LEAST,  0,              v->samples},
        {EGL_STENCIL_SIZE,            MATCH_LEAST,  0,              v->stencil_bits},
        {EGL_SURFACE_TYPE,            MATCH_MASK,   EGL_WINDOW_BIT, egl_surface_types(display, config)},
        {EGL_TRANSPARENT_TYPE,        MATCH_EXACT,  EGL_NONE,       EGL_NONE},
        {EGL_TRANSPARENT_RED_VALUE,   MATCH_IGNORE, ANY,            0},
        {EGL_TRANSPARENT_GREEN_VALUE, MATCH_IGNORE, ANY,            0},
        {EGL_TRANSPARENT_BLUE_VALUE,  MATCH_IGNORE, ANY,            0},
    }};
    /* clang-format on */
}

/* ATTRIBUTE_COUNT if there is none. */
static size_t row_of(const Attributes *attributes, EGLint name)
{
    size_t row = 0;
    while (row < ATTRIBUTE_COUNT && attributes->rows[row].name != name)
        row++;
    return row;
}

EGLBoolean pumice_eglGetConfigAttrib(EGLDisplay dpy, EGLConfig config, EGLint attribute, EGLint *value)
{
    const EglDisplay *display = egl_enter(dpy);
    if (!display)
        return EGL_FALSE;
    if (!egl_config(display, config) || !value)
        return egl_leave(value ? EGL_BAD_CONFIG : EGL_BAD_PARAMETER);
    const Attributes attributes = attributes_of(display, config);
    const size_t row = row_of(&attributes, attribute);
    if (row == ATTRIBUTE_COUNT || attribute == EGL_MATCH_NATIVE_PIXMAP)
        return egl_leave(EGL_BAD_ATTRIBUTE);
    *value = attributes.rows[row].value;
    return egl_leave(EGL_SUCCESS);
}

/* A wish for a config's own number overrides all others. */
static bool suits(const Attributes *has, const Attributes *wishes)
{
    for (size_t i = 0; i < (wishes->rows[0].unasked == ANY ? ATTRIBUTE_COUNT : 1); i++)
        if (!attribute_matches(has->rows[i].match, wishes->rows[i].unasked, has->rows[i].value))
            return false;
    return true;
}

EGLBoolean pumice_eglChooseConfig(EGLDisplay dpy, const EGLint *list, EGLConfig *configs, EGLint size,
                                  EGLint *count)
{
    EglDisplay *display = egl_enter(dpy);
    if (!display)
        return EGL_FALSE;
    if (!count)
        return egl_leave(EGL_BAD_PARAMETER);
    Attributes wishes = attributes_of(display, display->configs);
    for (; list && *list != EGL_NONE; list += 2) {
        const size_t row = row_of(&wishes, list[0]);
        if (row == ATTRIBUTE_COUNT)
            return egl_leave(EGL_BAD_ATTRIBUTE);
        /* OpenGL ES 1 is EGL's default, and desktop programs ask for it and then bind OpenGL. One that means
         * it is refused at eglBindAPI or eglCreateContext. */
        const bool names_apis = list[0] == EGL_RENDERABLE_TYPE && list[1] != ANY;
        wishes.rows[row].unasked = names_apis ? list[1] & ~EGL_OPENGL_ES_BIT : list[1];
    }

    Ranking rankings[MAX_VISUALS];
    size_t found = 0;
    for (EglConfig *config = display->configs; config < display->configs + display->config_count; config++) {
        const Attributes has = attributes_of(display, config);
        const GlVisual *v = &config->visual;
        if (suits(&has, &wishes))
            rankings[found++] =
                (Ranking){{v->alpha_bits, v->samples, v->depth_bits, v->stencil_bits, config->id}, config};
    }
    rankings_sort(rankings, found);
    found = configs ? MIN(found, (size_t)MAX(size, 0)) : found;
    for (size_t i = 0; configs && i < found; i++)
        configs[i] = rankings[i].config;
    *count = (EGLint)found;
    return egl_leave(EGL_SUCCESS);
}

EGLBoolean pumice_eglGetConfigs(EGLDisplay dpy, EGLConfig *configs, EGLint size, EGLint *count)
{
    return pumice_eglChooseConfig(dpy, (const EGLint[]){EGL_SURFACE_TYPE, ANY, EGL_NONE}, configs, size,
                                  count);
}
