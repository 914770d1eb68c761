/* What the back end asks of every program. C and GLSL both compile this file. */
#ifndef PUMICE_INTERFACE_H
#define PUMICE_INTERFACE_H

#ifdef GL_core_profile
#define Vec4 vec4
#define Mat4 mat4
#define UVec4 uvec4
#define STRUCT(name) struct name
#else
#include "util/linear.h"
typedef struct UVec4 {
    uint32_t v[4];
} UVec4;
#define STRUCT(name)          \
    typedef struct name name; \
    struct name
#endif

/* Descriptor sets. The first three hold one dynamic uniform buffer each, at binding 0, and one stage sees
 * each, so that a change for one stage costs the other nothing. */
#define SET_OBJECTS 0 /* vertex stage: what changes from draw to draw */
#define SET_VERTEX 1
#define SET_FRAGMENT 2
#define SET_TEXTURES 3
#define UNIFORM_SETS 3

/* Bindings of SET_TEXTURES: a combined image and sampler for each slot, the input attachment, and the storage
 * buffers that the vertex stage reads. */
#define TEXTURE_SLOTS 17
#define BINDING_DESTINATION TEXTURE_SLOTS
#define BINDING_STORAGE (BINDING_DESTINATION + 1)
#define STORAGE_BUFFERS 4

#define MAX_UNIFORM_BYTES 16384
#define MAX_PUSHED_BYTES 112

#endif
