/* Visuals and configs. They come from the screen's X visuals; the server's own GLX is not asked. */
#include <X11/Xutil.h>
#include <stdlib.h>

#include "winsys/glx/glx.h"

static bool can_show(const XVisualInfo *info)
{
    return (info->class == TrueColor || info->class == DirectColor) && info->depth >= 15;
}

/* The default visual first, then those most like it. */
static void add_visuals(GlxDisplay *display, int screen, XVisualInfo *all, int count)
{
    const VisualID usual = XVisualIDFromVisual(DefaultVisual(display->dpy, screen));
    for (int round = 0; round < 3; round++) {
        for (const XVisualInfo *info = all; info < all + count; info++) {
            const bool alike = info->class == TrueColor && info->depth == DefaultDepth(display->dpy, screen);
            if (info->screen == screen && can_show(info) &&
                round == (info->visualid == usual ? 0
                          : alike                 ? 1
                                                  : 2))
                display->visuals[display->visual_count++].info = *info;
        }
    }
}

static void add_configs(GlxDisplay *display, int screen, GlxVisual *first)
{
    GlVisual kinds[MAX_VISUALS];
    const size_t count = visuals_list(gpu_caps(display->gpu), kinds),
                 visuals = (size_t)(display->visuals + display->visual_count - first);
    GlxConfig *configs = display->configs + display->config_count;
    size_t alike = 0;
    while (alike < visuals && first[alike].info.class == first->info.class &&
           first[alike].info.depth == first->info.depth)
        alike++;
    for (size_t i = 0; alike && i < count; i++)
        configs[i] = (GlxConfig){kinds[i], (int)++display->config_count, screen,
                                 (int)gpu_caps(display->gpu)->max_target_size, &first[i % alike]};
    for (size_t i = 0; i < visuals; i++)
        first[i].config = &configs[i < MIN(alike, count) ? i : 0];
}

bool glx_configs_create(GlxDisplay *display)
{
    int count = 0;
    XVisualInfo *all = XGetVisualInfo(display->dpy, VisualNoMask, &(XVisualInfo){0}, &count);
    const bool ok = all && (display->visuals = calloc((size_t)count, sizeof *display->visuals)) &&
                    (display->configs =
                         calloc((size_t)ScreenCount(display->dpy) * MAX_VISUALS, sizeof *display->configs));
    for (int screen = 0; ok && screen < ScreenCount(display->dpy); screen++) {
        GlxVisual *first = display->visuals + display->visual_count;
        add_visuals(display, screen, all, count);
        add_configs(display, screen, first);
    }
    XFree(all);
    return ok;
}

const GlxConfig *glx_config(const GlxDisplay *display, GLXFBConfig handle)
{
    const uintptr_t offset = (uintptr_t)handle - (uintptr_t)display->configs;
    return offset / sizeof(GlxConfig) < display->config_count && offset % sizeof(GlxConfig) == 0
               ? (const GlxConfig *)handle
               : NULL;
}

const GlxConfig *glx_config_of_visual(const GlxDisplay *display, VisualID id)
{
    for (size_t i = 0; i < display->visual_count; i++)
        if (display->visuals[i].info.visualid == id)
            return display->visuals[i].config;
    return NULL;
}

typedef struct Attribute {
    int name;
    Match match;
    int unasked, value;
} Attribute;

enum { ATTRIBUTE_COUNT = 36, ANY = -1 };

typedef struct Attributes {
    Attribute rows[ATTRIBUTE_COUNT];
} Attributes;

/* Tables 3.1 and 3.4. */
static Attributes attributes_of(const GlxConfig *config, const XVisualInfo *info)
{
    const GlVisual *v = &config->visual;
    const int drawables = GLX_WINDOW_BIT | GLX_PBUFFER_BIT |
                          (!v->samples && (info->depth == 24 || info->depth == 32) ? GLX_PIXMAP_BIT : 0);
    /* clang-format off */
    return (Attributes){{
        {GLX_FBCONFIG_ID,             MATCH_EXACT,  ANY,            config->id},
        {GLX_BUFFER_SIZE,             MATCH_LEAST,  0,              24 + v->alpha_bits},
        {GLX_LEVEL,                   MATCH_EXACT,  0,              0},
        {GLX_DOUBLEBUFFER,            MATCH_EXACT,  ANY,            v->double_buffered},
        {GLX_STEREO,                  MATCH_EXACT,  False,          False},
        {GLX_AUX_BUFFERS,             MATCH_LEAST,  0,              0},
        {GLX_RED_SIZE,                MATCH_LEAST,  0,              8},
        {GLX_GREEN_SIZE,              MATCH_LEAST,  0,              8},
        {GLX_BLUE_SIZE,               MATCH_LEAST,  0,              8},
        {GLX_ALPHA_SIZE,              MATCH_LEAST,  0,              v->alpha_bits},
        {GLX_DEPTH_SIZE,              MATCH_LEAST,  0,              v->depth_bits},
        {GLX_STENCIL_SIZE,            MATCH_LEAST,  0,              v->stencil_bits},
        {GLX_ACCUM_RED_SIZE,          MATCH_LEAST,  0,              v->accum_bits},
        {GLX_ACCUM_GREEN_SIZE,        MATCH_LEAST,  0,              v->accum_bits},
        {GLX_ACCUM_BLUE_SIZE,         MATCH_LEAST,  0,              v->accum_bits},
        {GLX_ACCUM_ALPHA_SIZE,        MATCH_LEAST,  0,              v->alpha_bits ? v->accum_bits : 0},
        {GLX_SAMPLE_BUFFERS,          MATCH_LEAST,  0,              v->samples > 0},
        {GLX_SAMPLES,                 MATCH_LEAST,  0,              v->samples},
        {GLX_RENDER_TYPE,             MATCH_MASK,   GLX_RGBA_BIT,   GLX_RGBA_BIT},
        {GLX_DRAWABLE_TYPE,           MATCH_MASK,   GLX_WINDOW_BIT, drawables},
        {GLX_X_RENDERABLE,            MATCH_EXACT,  ANY,            True},
        {GLX_X_VISUAL_TYPE,           MATCH_EXACT,  ANY,            info->class == TrueColor ? GLX_TRUE_COLOR : GLX_DIRECT_COLOR},
        {GLX_CONFIG_CAVEAT,           MATCH_EXACT,  ANY,            GLX_NONE},
        {GLX_TRANSPARENT_TYPE,        MATCH_EXACT,  GLX_NONE,       GLX_NONE},
        {GLX_TRANSPARENT_INDEX_VALUE, MATCH_IGNORE, ANY,            0},
        {GLX_TRANSPARENT_RED_VALUE,   MATCH_IGNORE, ANY,            0},
        {GLX_TRANSPARENT_GREEN_VALUE, MATCH_IGNORE, ANY,            0},
        {GLX_TRANSPARENT_BLUE_VALUE,  MATCH_IGNORE, ANY,            0},
        {GLX_TRANSPARENT_ALPHA_VALUE, MATCH_IGNORE, ANY,            0},
        {GLX_MAX_PBUFFER_WIDTH,       MATCH_IGNORE, ANY,            config->largest},
        {GLX_MAX_PBUFFER_HEIGHT,      MATCH_IGNORE, ANY,            config->largest},
        {GLX_MAX_PBUFFER_PIXELS,      MATCH_IGNORE, ANY,            config->largest * config->largest},
        {GLX_VISUAL_ID,               MATCH_IGNORE, ANY,            (int)info->visualid},
        {GLX_SCREEN,                  MATCH_IGNORE, ANY,            config->screen},
        {GLX_USE_GL,                  MATCH_IGNORE, ANY,            True},
        {GLX_RGBA,                    MATCH_IGNORE, ANY,            True},
    }};
    /* clang-format on */
}

static Attribute *row_of(Attributes *attributes, int name)
{
    for (Attribute *row = attributes->rows; row < attributes->rows + ATTRIBUTE_COUNT; row++)
        if (row->name == name)
            return row;
    return NULL;
}

static int get_attribute(const GlxConfig *config, const XVisualInfo *info, int name, int *value)
{
    Attributes attributes = attributes_of(config, info);
    const Attribute *row = row_of(&attributes, name);
    if (row)
        *value = row->value;
    return row ? Success : GLX_BAD_ATTRIBUTE;
}

int pumice_glXGetFBConfigAttrib(Display *dpy, GLXFBConfig config, int attribute, int *value)
{
    const GlxDisplay *display = glx_display(dpy);
    const GlxConfig *found = display ? glx_config(display, config) : NULL;
    return found     ? get_attribute(found, &found->x->info, attribute, value)
           : display ? BAD_FB_CONFIG - GLX_ERRORS
                     : GLX_NO_EXTENSION;
}

int pumice_glXGetConfig(Display *dpy, XVisualInfo *visual, int attribute, int *value)
{
    const GlxDisplay *display = glx_display(dpy);
    if (!display)
        return GLX_NO_EXTENSION;
    const GlxConfig *config = visual ? glx_config_of_visual(display, visual->visualid) : NULL;
    if (config)
        return get_attribute(config, visual, attribute, value);
    *value = False;
    return attribute == GLX_USE_GL ? Success : GLX_BAD_VISUAL;
}

/* What a program asks for, in the `value` of each row. */
static Attributes default_wishes(const GlxDisplay *display)
{
    Attributes wishes = attributes_of(display->configs, &display->configs->x->info);
    for (Attribute *row = wishes.rows; row < wishes.rows + ATTRIBUTE_COUNT; row++)
        row->value = row->unasked;
    return wishes;
}

static bool suits(const GlxConfig *config, Attributes *wishes)
{
    const Attributes has = attributes_of(config, &config->x->info);
    const size_t count = row_of(wishes, GLX_FBCONFIG_ID)->value == ANY ? ATTRIBUTE_COUNT : 1;
    for (size_t i = 0; i < count; i++)
        if (!attribute_matches(has.rows[i].match, wishes->rows[i].value, has.rows[i].value))
            return false;
    return true;
}

/* Section 3.3.3. Depth and accumulation come largest first when they are asked for, and otherwise not at all.
 */
static size_t choose(const GlxDisplay *display, int screen, Attributes *wishes, Ranking out[MAX_VISUALS])
{
    const int depth_order = row_of(wishes, GLX_DEPTH_SIZE)->value > 0 ? -1 : 1;
    size_t count = 0;
    for (GlxConfig *config = display->configs; config < display->configs + display->config_count; config++) {
        const GlVisual *v = &config->visual;
        if (config->screen == screen && suits(config, wishes))
            out[count++] =
                (Ranking){{v->alpha_bits, v->double_buffered, v->samples, depth_order * v->depth_bits,
                           v->stencil_bits, v->accum_bits, config->id},
                          config};
    }
    rankings_sort(out, count);
    return count;
}

static GLXFBConfig *list_configs(const Ranking *rankings, size_t found, int *count)
{
    GLXFBConfig *configs = found ? calloc(found, sizeof(GLXFBConfig)) : NULL;
    for (size_t i = 0; configs && i < found; i++)
        configs[i] = rankings[i].config;
    *count = configs ? (int)found : 0;
    return configs;
}

GLXFBConfig *pumice_glXChooseFBConfig(Display *dpy, int screen, const int *list, int *count)
{
    const GlxDisplay *display = glx_display(dpy);
    Ranking rankings[MAX_VISUALS];
    *count = 0;
    if (!display || !display->config_count)
        return NULL;
    Attributes wishes = default_wishes(display);
    for (; list && *list != None; list += 2) {
        Attribute *row = row_of(&wishes, list[0]);
        if (row)
            row->value = list[0] == GLX_DOUBLEBUFFER && list[1] != ANY ? list[1] != 0 : list[1];
        else if (list[1] != ANY &&
                 list[1] != 0) /* toolkits turn down extensions that they have not checked for */
            return NULL;
    }
    return list_configs(rankings, choose(display, screen, &wishes, rankings), count);
}

/* Configs share visuals on a server that has few. Programs take the first with a visual's ID to be its own.
 */
GLXFBConfig *pumice_glXGetFBConfigs(Display *dpy, int screen, int *count)
{
    GLXFBConfig *configs = pumice_glXChooseFBConfig(dpy, screen, NULL, count);
    for (int i = 0, owners = 0; i < *count; i++) {
        const GlxConfig *config = (const GlxConfig *)configs[i];
        if (config->x->config == config) {
            configs[i] = configs[owners];
            configs[owners++] = (GLXFBConfig)config;
        }
    }
    return configs;
}

static XVisualInfo *visual_of(const GlxConfig *config)
{
    XVisualInfo *info = malloc(sizeof *info);
    if (info) {
        *info = config->x->info;
        config->x->config = config;
    }
    return info;
}

XVisualInfo *pumice_glXGetVisualFromFBConfig(Display *dpy, GLXFBConfig config)
{
    const GlxDisplay *display = glx_display(dpy);
    const GlxConfig *found = display ? glx_config(display, config) : NULL;
    return found ? visual_of(found) : NULL;
}

XVisualInfo *pumice_glXChooseVisual(Display *dpy, int screen, int *list)
{
    const GlxDisplay *display = glx_display(dpy);
    Ranking rankings[MAX_VISUALS];
    if (!display || !display->config_count || !list)
        return NULL;
    Attributes wishes = default_wishes(display);
    row_of(&wishes, GLX_DOUBLEBUFFER)->value = False;
    while (*list != None) {
        const int name = *list++;
        const int value =
            name == GLX_USE_GL || name == GLX_RGBA || name == GLX_DOUBLEBUFFER || name == GLX_STEREO
                ? True
                : *list++;
        Attribute *row = row_of(&wishes, name);
        if (row)
            row->value = value;
        else if (value != ANY && value != 0)
            return NULL;
    }
    /* Without GLX_RGBA it is a colour-index visual that is wanted, and the buffer size counts only then. */
    row_of(&wishes, GLX_BUFFER_SIZE)->value = 0;
    return row_of(&wishes, GLX_RGBA)->value == True && choose(display, screen, &wishes, rankings)
               ? visual_of(rankings->config)
               : NULL;
}
