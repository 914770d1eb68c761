#pragma once

#include "util/base.h"

/* Saves RGBA8 pixels, bottom row first, as an opaque and uncompressed PNG file. */
MUST_CHECK bool png_save(const char *path, const uint8_t *pixels, uint32_t width, uint32_t height);
