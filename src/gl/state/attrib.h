/* The stacks of glPushAttrib and glPushClientAttrib. */
#pragma once

#include <pumice/gl_enums.h>

#include "gl/gl.h"

enum { MAX_ATTRIB_DEPTH = 16 };

/* An entry is allocated when its depth is first reached, and then kept. */
typedef struct AttribStacks {
    struct SavedAttribs *server[MAX_ATTRIB_DEPTH];
    struct SavedClientAttribs *client[MAX_ATTRIB_DEPTH];
    GLint server_depth, client_depth;
} AttribStacks;

void attrib_stacks_release(GlContext *ctx);
