#pragma once

#include "gl/gl.h"

/* Brings what GL_COLOR_MATERIAL tracks up to the current colour. Draws do not need that; whatever reads the
 * materials, or ends the tracking, does. */
void lighting_follow_color(GlContext *ctx);
