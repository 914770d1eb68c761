/* Cuts a shader module down to one variant. */
#pragma once

#include "util/bytes.h"

/* Replaces `out` with `module`, which is a single function, with `constants[N]` as its specialisation
 * constant N and the branches that they decide taken. An input, output or descriptor that no remaining block
 * touches is gone, so the pipeline need not provide it. False when out of memory. */
MUST_CHECK bool spirv_specialise(const uint32_t *module, size_t words, const uint32_t *constants, Bytes *out);
