/* What the context says that it is and offers. */
#include <stdio.h>
#include <stdlib.h>

#include "gl/context.h"
#include "util/options.h"

static const char *const extensions[] = {
#include "gl/extension_list.h"
};

int gl_version(void)
{
    return 11 + options()->gl_version;
}

bool gl_has_extension(const GlContext *ctx, const char *name)
{
    if (!strcmp(name, "GL_EXT_texture_filter_anisotropic") && ctx->caps->max_anisotropy < 2)
        return false;
    const char *hidden = options()->hide_extensions;
    return !option_list_has(hidden, name) && !option_list_has(hidden, name + strlen("GL_"));
}

static bool names_extension(const char *word, size_t length)
{
    for (size_t i = 0; i < ARRAY_SIZE(extensions); i++)
        if (option_find_choice(extensions[i], word, length) == 0 ||
            option_find_choice(extensions[i] + strlen("GL_"), word, length) == 0)
            return true;
    return false;
}

static void check_hidden_extensions(void)
{
    size_t length;
    for (const char *name = options()->hide_extensions; (length = option_list_next(&name)); name += length)
        if (!names_extension(name, length))
            log_message(LOG_ERROR,
                        "--hide-extensions names %.*s, which Pumice does not offer: check its spelling "
                        "against `pumice glxinfo`",
                        (int)length, name);
}

void gl_check_hidden_extensions(void)
{
    static Once once = ONCE_INIT;
    run_once(&once, check_hidden_extensions);
}

bool gl_strings_init(GlContext *ctx)
{
    gl_check_hidden_extensions();
    size_t size = 1, length = 0;
    for (size_t i = 0; i < ARRAY_SIZE(extensions); i++)
        size += strlen(extensions[i]) + 1;
    const size_t renderer_size = sizeof ctx->caps->name + 16;
    if (!(ctx->extensions = calloc(size, 1)) || !(ctx->renderer = malloc(renderer_size)))
        return false;

    /* The last name has a space after it too: old programs search for a name with its space. */
    for (size_t i = 0; i < ARRAY_SIZE(extensions); i++) {
        if (gl_has_extension(ctx, extensions[i])) {
            length += (size_t)snprintf(ctx->extensions + length, size - length, "%s ", extensions[i]);
            ctx->extension_count++;
        }
    }
    snprintf(ctx->renderer, renderer_size, "Pumice on %s", ctx->caps->name);
    snprintf(ctx->version, sizeof ctx->version, "1.%d Pumice " PUMICE_VERSION_STRING, gl_version() % 10);
    return true;
}

const GLubyte *gl_get_string(GlContext *ctx, GLenum name)
{
    const char *const strings[] = {"Pumice", ctx->renderer, ctx->version, ctx->extensions};
    if (name == GL_SHADING_LANGUAGE_VERSION)
        return (const GLubyte *)"0.00"; /* there is none, and programs print it unchecked */
    GL_REQUIRE_OR(ctx, NULL, name - GL_VENDOR < ARRAY_SIZE(strings), GL_INVALID_ENUM,
                  "name 0x%04x is not accepted", name);
    return (const GLubyte *)strings[name - GL_VENDOR];
}

const GLubyte *gl_get_stringi(GlContext *ctx, GLenum name, GLuint index)
{
    GL_REQUIRE_OR(ctx, NULL, name == GL_EXTENSIONS, GL_INVALID_ENUM, "name 0x%04x is not accepted", name);
    GLuint count = 0;
    for (size_t i = 0; i < ARRAY_SIZE(extensions); i++)
        if (gl_has_extension(ctx, extensions[i]) && count++ == index)
            return (const GLubyte *)extensions[i];
    gl_error(ctx, GL_INVALID_VALUE, "there is no extension %u", index);
    return NULL;
}
