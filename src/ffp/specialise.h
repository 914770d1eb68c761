/* Cuts a shader module down to one key's variant. */
#pragma once

#include "ffp/key.h"
#include "util/bytes.h"

/* Replaces `out` with `module` (one of our own: a single function), with the key's words as its
 * specialisation constants and the branches that they decide taken. An input, output or descriptor that no
 * remaining block touches is gone, so the pipeline need not provide it. False when out of memory. */
MUST_CHECK bool spirv_specialise(const uint32_t *module, size_t words, const ShaderKey *key, Bytes *out);
