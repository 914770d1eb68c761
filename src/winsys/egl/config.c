#include "util/phrases.h"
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

enum { ATTRIBUTE_COUNT = 34, ANY = EGL_DONT_CARE };

typedef struct Attributes {
    struct Attribute {
        EGLint name;
        const char *text;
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
        {NAMED(EGL_CONFIG_ID),               MATCH_EXACT,  ANY,            config->id},
        {NAMED(EGL_BUFFER_SIZE),             MATCH_LEAST,  0,              24 + v->alpha_bits},
        {NAMED(EGL_RED_SIZE),                MATCH_LEAST,  0,              8},
        {NAMED(EGL_GREEN_SIZE),              MATCH_LEAST,  0,              8},
        {NAMED(EGL_BLUE_SIZE),               MATCH_LEAST,  0,              8},
        {NAMED(EGL_LUMINANCE_SIZE),          MATCH_LEAST,  0,              0},
        {NAMED(EGL_ALPHA_SIZE),              MATCH_LEAST,  0,              v->alpha_bits},
        {NAMED(EGL_ALPHA_MASK_SIZE),         MATCH_LEAST,  0,              0},
        {NAMED(EGL_BIND_TO_TEXTURE_RGB),     MATCH_EXACT,  ANY,            EGL_FALSE},
        {NAMED(EGL_BIND_TO_TEXTURE_RGBA),    MATCH_EXACT,  ANY,            EGL_FALSE},
        {NAMED(EGL_COLOR_BUFFER_TYPE),       MATCH_EXACT,  EGL_RGB_BUFFER, EGL_RGB_BUFFER},
        {NAMED(EGL_COLOR_COMPONENT_TYPE_EXT), MATCH_EXACT, ANY,            EGL_COLOR_COMPONENT_TYPE_FIXED_EXT},
        {NAMED(EGL_CONFIG_CAVEAT),           MATCH_EXACT,  ANY,            EGL_NONE},
        {NAMED(EGL_CONFORMANT),              MATCH_MASK,   0,              EGL_OPENGL_BIT},
        {NAMED(EGL_DEPTH_SIZE),              MATCH_LEAST,  0,              v->depth_bits},
        {NAMED(EGL_LEVEL),                   MATCH_EXACT,  0,              0},
        {NAMED(EGL_MATCH_NATIVE_PIXMAP),     MATCH_IGNORE, ANY,            EGL_NONE},
        {NAMED(EGL_MAX_PBUFFER_WIDTH),       MATCH_IGNORE, ANY,            largest},
        {NAMED(EGL_MAX_PBUFFER_HEIGHT),      MATCH_IGNORE, ANY,            largest},
        {NAMED(EGL_MAX_PBUFFER_PIXELS),      MATCH_IGNORE, ANY,            largest * largest},
        {NAMED(EGL_MAX_SWAP_INTERVAL),       MATCH_EXACT,  ANY,            1},
        {NAMED(EGL_MIN_SWAP_INTERVAL),       MATCH_EXACT,  ANY,            0},
        {NAMED(EGL_NATIVE_RENDERABLE),       MATCH_EXACT,  ANY,            display->visual != 0},
        {NAMED(EGL_NATIVE_VISUAL_ID),        MATCH_IGNORE, ANY,            (EGLint)display->visual},
        {NAMED(EGL_NATIVE_VISUAL_TYPE),      MATCH_EXACT,  ANY,            display->visual ? TrueColor : EGL_NONE},
        {NAMED(EGL_RENDERABLE_TYPE),         MATCH_MASK,   0,                          EGL_OPENGL_BIT},
        {NAMED(EGL_SAMPLE_BUFFERS),          MATCH_LEAST,  0,              v->samples > 0},
        {NAMED(EGL_SAMPLES),                 MATCH_LEAST,  0,              v->samples},
        {NAMED(EGL_STENCIL_SIZE),            MATCH_LEAST,  0,              v->stencil_bits},
        {NAMED(EGL_SURFACE_TYPE),            MATCH_MASK,   EGL_WINDOW_BIT, egl_surface_types(display, config)},
        {NAMED(EGL_TRANSPARENT_TYPE),        MATCH_EXACT,  EGL_NONE,       EGL_NONE},
        {NAMED(EGL_TRANSPARENT_RED_VALUE),   MATCH_IGNORE, ANY,            0},
        {NAMED(EGL_TRANSPARENT_GREEN_VALUE), MATCH_IGNORE, ANY,            0},
        {NAMED(EGL_TRANSPARENT_BLUE_VALUE),  MATCH_IGNORE, ANY,            0},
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

static EGLint value_to_match(EGLint name, EGLint value)
{
    /* OpenGL ES 1 is EGL's default, and desktop programs ask for it and then bind OpenGL. One that means it
     * is refused at eglBindAPI or eglCreateContext. */
    if (name == EGL_RENDERABLE_TYPE && value != ANY)
        return value & ~EGL_OPENGL_ES_BIT;
    return name == EGL_DEPTH_SIZE ? depth_bits_to_match(value) : value;
}

/* False for a list with an unknown attribute. */
static bool read_wishes(const EGLint *list, Attributes *wishes, Phrases *asked)
{
    for (; list && *list != EGL_NONE; list += 2) {
        const size_t row = row_of(wishes, list[0]);
        if (row == ATTRIBUTE_COUNT) {
            phrases_add(asked, true, "the unknown attribute 0x%x", list[0]);
            return false;
        }
        wishes->rows[row].unasked = value_to_match(list[0], list[1]);
        const bool means_es = list[0] == EGL_RENDERABLE_TYPE && wishes->rows[row].unasked & ~EGL_OPENGL_BIT;
        phrases_add(asked, true, "%s %d%s", wishes->rows[row].text, list[1],
                    means_es ? " (not desktop OpenGL)" : "");
    }
    return true;
}

static size_t choose(EglDisplay *display, const Attributes *wishes, Ranking out[MAX_VISUALS])
{
    size_t found = 0;
    for (EglConfig *config = display->configs; config < display->configs + display->config_count; config++) {
        const Attributes has = attributes_of(display, config);
        const GlVisual *v = &config->visual;
        if (suits(&has, wishes))
            out[found++] =
                (Ranking){{v->alpha_bits, v->samples, v->depth_bits, v->stencil_bits, config->id}, config};
    }
    rankings_sort(out, found);
    return found;
}

EGLBoolean pumice_eglChooseConfig(EGLDisplay dpy, const EGLint *list, EGLConfig *configs, EGLint size,
                                  EGLint *count)
{
    EglDisplay *display = egl_enter(dpy);
    if (!display)
        return EGL_FALSE;
    if (!count)
        return egl_leave(EGL_BAD_PARAMETER);
    char text[512];
    Phrases asked = phrases_begin(text, sizeof text);
    Attributes wishes = attributes_of(display, display->configs);
    Ranking rankings[MAX_VISUALS];
    const bool is_understood = read_wishes(list, &wishes, &asked);
    const size_t found = is_understood ? choose(display, &wishes, rankings) : 0;
    const GpuCaps caps = *gpu_caps(display->connection->gpu);
    mutex_unlock(&egl_lock);

    if (!found)
        log_refused_config(&caps, *text ? text : "a window, on a display that has none");
    if (!is_understood)
        return egl_result(EGL_BAD_ATTRIBUTE);
    const size_t given = configs ? MIN(found, (size_t)MAX(size, 0)) : found;
    for (size_t i = 0; configs && i < given; i++)
        configs[i] = rankings[i].config;
    *count = (EGLint)given;
    return egl_result(EGL_SUCCESS);
}

EGLBoolean pumice_eglGetConfigs(EGLDisplay dpy, EGLConfig *configs, EGLint size, EGLint *count)
{
    return pumice_eglChooseConfig(dpy, (const EGLint[]){EGL_SURFACE_TYPE, ANY, EGL_NONE}, configs, size,
                                  count);
}
