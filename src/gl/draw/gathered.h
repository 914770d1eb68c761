/* A primitive of immediate mode that has been gathered on the host, with the changes of material between its
 * vertices. */
#pragma once

#include "gl/context.h"

/* Adds its first `count` vertices, which are whole primitives, to the batch. */
void gathered_draw(GlContext *ctx, uint32_t count);

/* Selects it, or feeds it back. */
void gathered_feed_back(GlContext *ctx);
