#pragma once

#include "gl/gl.h"

/* Gives a zeroed context the initial values of the state tables, but for the parts that set their own. */
void state_set_defaults(GlContext *ctx);
