/* Text as people's editors save it. */
#pragma once

#include "util/bytes.h"

/* Gives a string in UTF-8 or the file's own 8-bit encoding, with no byte order mark, with lines that end in a
 * line feed, and with plain spaces, quotes and dashes in place of a word processor's. UTF-16 is recognised.
 * False when out of memory. */
MUST_CHECK bool text_normalise(const uint8_t *data, size_t size, Bytes *out);
