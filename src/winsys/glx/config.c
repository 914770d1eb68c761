/* Visuals and configs. They come from the screen's X visuals; the server's own GLX is not asked. */
#include <X11/Xutil.h>
#include <stdlib.h>

#include "util/log.h"
#include "util/phrases.h"
#include "winsys/glx/glx.h"

static bool can_show(const XVisualInfo *info, int screen)
{
    return info->screen == screen && (info->class == TrueColor || info->class == DirectColor) &&
           info->depth >= X11_LEAST_DEPTH;
}

/* The default visual comes first. */
static void add_visuals(GlxDisplay *display, int screen, const XVisualInfo *all, int count)
{
    const VisualID usual = XVisualIDFromVisual(DefaultVisual(display->dpy, screen));
    GlxVisual *first = display->visuals + display->visual_count;
    for (const XVisualInfo *info = all; info < all + count; info++) {
        if (!can_show(info, screen))
            continue;
        GlxVisual *added = &display->visuals[display->visual_count++];
        added->info = *info;
        if (info->visualid == usual) {
            added->info = first->info;
            first->info = *info;
        }
    }
}

/* FAMILY_COUNT for a visual of none. */
static int family_of(const XVisualInfo *info, const XVisualInfo *usual)
{
    if (info->depth == usual->depth)
        return info->class == usual->class ? FAMILY_DEFAULT : FAMILY_DIRECT;
    return info->depth == 32 && info->class == TrueColor ? FAMILY_ALPHA : FAMILY_COUNT;
}

/* The family's visual after `visual`, going round those from `first` on. NULL if it has none. */
static GlxVisual *next_of_family(const GlxDisplay *display, GlxVisual *first, GlxVisual *visual, int family)
{
    const size_t count = (size_t)(display->visuals + display->visual_count - first);
    const size_t start = visual ? (size_t)(visual - first) + 1 : 0;
    for (size_t i = 0; i < count; i++)
        if (family_of(&first[(start + i) % count].info, &first->info) == family)
            return &first[(start + i) % count];
    return NULL;
}

static void add_family(GlxDisplay *display, int screen, GlxVisual *first, int family)
{
    GlVisual kinds[MAX_VISUALS];
    const size_t count = visuals_list(gpu_caps(display->gpu), kinds);
    GlxVisual *visual = NULL;
    for (size_t i = 0; i < count; i++) {
        if (family == FAMILY_ALPHA && !kinds[i].alpha_bits)
            continue;
        visual = next_of_family(display, first, visual, family);
        if (!visual)
            return;
        GlxConfig *config = &display->configs[display->config_count++];
        *config = (GlxConfig){
            .visual = kinds[i],
            .id = (int)display->config_count,
            .screen = screen,
            .family = family,
            .largest = (int)gpu_caps(display->gpu)->max_target_size,
            .x = visual,
        };
        if (!visual->config)
            visual->config = config;
    }
}

static void add_configs(GlxDisplay *display, int screen, GlxVisual *first)
{
    const GlxConfig *best[FAMILY_COUNT + 1];
    for (int family = 0; family < FAMILY_COUNT; family++) {
        best[family] = &display->configs[display->config_count];
        add_family(display, screen, first, family);
    }
    best[FAMILY_COUNT] = best[FAMILY_DEFAULT];
    for (GlxVisual *visual = first; visual < display->visuals + display->visual_count; visual++)
        if (!visual->config)
            visual->config = best[family_of(&visual->info, &first->info)];
}

bool glx_configs_create(GlxDisplay *display)
{
    int count = 0;
    XVisualInfo *all = XGetVisualInfo(display->dpy, VisualNoMask, &(XVisualInfo){0}, &count);
    const bool ok = all && (display->visuals = calloc((size_t)count, sizeof *display->visuals)) &&
                    (display->configs =
                         calloc((size_t)ScreenCount(display->dpy) * MAX_CONFIGS, sizeof *display->configs));
    for (int screen = 0; ok && screen < ScreenCount(display->dpy); screen++) {
        GlxVisual *first = display->visuals + display->visual_count;
        add_visuals(display, screen, all, count);
        add_configs(display, screen, first);
    }
    XFree(all);
    if (ok && !display->config_count)
        log_message(LOG_ERROR,
                    "the X server has no visual of %d bits or more, which Pumice needs: start it with a "
                    "depth of 24",
                    X11_LEAST_DEPTH);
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
    const char *text;
    Match match;
    int unasked, value;
} Attribute;

enum { ATTRIBUTE_COUNT = 39, ANY = -1 };

typedef struct Attributes {
    Attribute rows[ATTRIBUTE_COUNT];
} Attributes;

/* Tables 3.1 and 3.4. */
static Attributes attributes_of(const GlxConfig *config, const XVisualInfo *info)
{
    const GlVisual *v = &config->visual;
    const int drawables = GLX_WINDOW_BIT | GLX_PBUFFER_BIT | (v->samples ? 0 : GLX_PIXMAP_BIT);
    /* clang-format off */
    return (Attributes){{
        {NAMED(GLX_FBCONFIG_ID),             MATCH_EXACT,  ANY,            config->id},
        {NAMED(GLX_BUFFER_SIZE),             MATCH_LEAST,  0,              24 + v->alpha_bits},
        {NAMED(GLX_LEVEL),                   MATCH_EXACT,  0,              0},
        {NAMED(GLX_DOUBLEBUFFER),            MATCH_EXACT,  ANY,            v->double_buffered},
        {NAMED(GLX_STEREO),                  MATCH_EXACT,  False,          False},
        {NAMED(GLX_AUX_BUFFERS),             MATCH_LEAST,  0,              0},
        {NAMED(GLX_RED_SIZE),                MATCH_LEAST,  0,              8},
        {NAMED(GLX_GREEN_SIZE),              MATCH_LEAST,  0,              8},
        {NAMED(GLX_BLUE_SIZE),               MATCH_LEAST,  0,              8},
        {NAMED(GLX_ALPHA_SIZE),              MATCH_LEAST,  0,              v->alpha_bits},
        {NAMED(GLX_DEPTH_SIZE),              MATCH_LEAST,  0,              v->depth_bits},
        {NAMED(GLX_STENCIL_SIZE),            MATCH_LEAST,  0,              v->stencil_bits},
        {NAMED(GLX_ACCUM_RED_SIZE),          MATCH_LEAST,  0,              v->accum_bits},
        {NAMED(GLX_ACCUM_GREEN_SIZE),        MATCH_LEAST,  0,              v->accum_bits},
        {NAMED(GLX_ACCUM_BLUE_SIZE),         MATCH_LEAST,  0,              v->accum_bits},
        {NAMED(GLX_ACCUM_ALPHA_SIZE),        MATCH_LEAST,  0,              v->alpha_bits ? v->accum_bits : 0},
        {NAMED(GLX_SAMPLE_BUFFERS),          MATCH_LEAST,  0,              v->samples > 0},
        {NAMED(GLX_SAMPLES),                 MATCH_LEAST,  0,              v->samples},
        {NAMED(GLX_RENDER_TYPE),             MATCH_MASK,   GLX_RGBA_BIT,   GLX_RGBA_BIT},
        {NAMED(GLX_DRAWABLE_TYPE),           MATCH_MASK,   GLX_WINDOW_BIT, drawables},
        {NAMED(GLX_X_RENDERABLE),            MATCH_EXACT,  ANY,            True},
        {NAMED(GLX_X_VISUAL_TYPE),           MATCH_EXACT,  ANY,            info->class == TrueColor ? GLX_TRUE_COLOR : GLX_DIRECT_COLOR},
        {NAMED(GLX_CONFIG_CAVEAT),           MATCH_EXACT,  ANY,            GLX_NONE},
        {NAMED(GLX_TRANSPARENT_TYPE),        MATCH_EXACT,  GLX_NONE,       GLX_NONE},
        {NAMED(GLX_TRANSPARENT_INDEX_VALUE), MATCH_IGNORE, ANY,            0},
        {NAMED(GLX_TRANSPARENT_RED_VALUE),   MATCH_IGNORE, ANY,            0},
        {NAMED(GLX_TRANSPARENT_GREEN_VALUE), MATCH_IGNORE, ANY,            0},
        {NAMED(GLX_TRANSPARENT_BLUE_VALUE),  MATCH_IGNORE, ANY,            0},
        {NAMED(GLX_TRANSPARENT_ALPHA_VALUE), MATCH_IGNORE, ANY,            0},
        {NAMED(GLX_MAX_PBUFFER_WIDTH),       MATCH_IGNORE, ANY,            config->largest},
        {NAMED(GLX_MAX_PBUFFER_HEIGHT),      MATCH_IGNORE, ANY,            config->largest},
        {NAMED(GLX_MAX_PBUFFER_PIXELS),      MATCH_IGNORE, ANY,            config->largest * config->largest},
        {NAMED(GLX_VISUAL_ID),               MATCH_IGNORE, ANY,            (int)info->visualid},
        {NAMED(GLX_SCREEN),                  MATCH_IGNORE, ANY,            config->screen},
        {NAMED(GLX_OPTIMAL_PBUFFER_WIDTH_SGIX), MATCH_IGNORE, ANY,         0},
        {NAMED(GLX_OPTIMAL_PBUFFER_HEIGHT_SGIX), MATCH_IGNORE, ANY,        0},
        {NAMED(GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB), MATCH_IGNORE, ANY,       False},
        {NAMED(GLX_USE_GL),                  MATCH_IGNORE, ANY,            True},
        {NAMED(GLX_RGBA),                    MATCH_IGNORE, ANY,            True},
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

/* Drivers pass over what they do not know, and toolkits name extensions that they have not checked for. */
static void add_wish(Attributes *wishes, int name, int value)
{
    Attribute *row = row_of(wishes, name);
    if (!row && value != ANY && value != 0)
        log_message(LOG_WARNING, "ignored the unknown GLX attribute 0x%x", name);
    if (!row)
        return;
    if (name == GLX_DOUBLEBUFFER && value != ANY)
        value = value != 0;
    row->value = name == GLX_DEPTH_SIZE ? depth_bits_to_match(value) : value;
}

static void log_refusal(const GlxDisplay *display, const Attributes *wishes)
{
    char text[512];
    Phrases asked = phrases_begin(text, sizeof text);
    for (const Attribute *row = wishes->rows; row < wishes->rows + ATTRIBUTE_COUNT; row++)
        phrases_add(&asked, row->value != row->unasked && row->match != MATCH_IGNORE, "%s %d", row->text,
                    row->value);
    log_refused_config(gpu_caps(display->gpu), *text ? text : "that screen");
}

/* Section 3.3.3. Depth and accumulation come largest first when they are asked for, and otherwise not at all.
 * A translucent window is only for a program that looks for one, so those configs come last. */
static size_t choose(const GlxDisplay *display, int screen, Attributes *wishes, Ranking out[MAX_CONFIGS])
{
    const int depth_order = row_of(wishes, GLX_DEPTH_SIZE)->value > 0 ? -1 : 1;
    size_t count = 0;
    for (GlxConfig *config = display->configs; config < display->configs + display->config_count; config++) {
        const GlVisual *v = &config->visual;
        if (config->screen == screen && suits(config, wishes))
            out[count++] =
                (Ranking){{config->family == FAMILY_ALPHA, v->alpha_bits, v->double_buffered, v->samples,
                           depth_order * v->depth_bits, v->stencil_bits, v->accum_bits, config->id},
                          config};
    }
    rankings_sort(out, count);
    if (!count)
        log_refusal(display, wishes);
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
    Ranking rankings[MAX_CONFIGS];
    int unwanted;
    count = count ? count : &unwanted;
    *count = 0;
    if (!display || !display->config_count)
        return NULL;
    Attributes wishes = default_wishes(display);
    for (; list && *list != None; list += 2)
        add_wish(&wishes, list[0], list[1]);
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
    Ranking rankings[MAX_CONFIGS];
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
        add_wish(&wishes, name, value);
    }
    /* Without GLX_RGBA it is a colour-index visual that is wanted, and the buffer size counts only then. */
    if (row_of(&wishes, GLX_RGBA)->value != True) {
        log_refused_config(gpu_caps(display->gpu), "colour index mode");
        return NULL;
    }
    row_of(&wishes, GLX_BUFFER_SIZE)->value = 0;
    return choose(display, screen, &wishes, rankings) ? visual_of(rankings->config) : NULL;
}
