/* The inner loops of rows.h. They take words to be little-endian.
 *
 * At -O2, GCC vectorises a loop only if its pointers cannot alias and no iterations are left over. So a loop
 * takes restricted pointers and a number of whole groups. */
#pragma once

#include "util/base.h"

enum { ROW_GROUP = 16 }; /* pixels */

/* What the loops that serve many encodings must know of one. */
typedef struct RowFields {
    uint8_t components;
    uint8_t bits[4], shifts[4]; /* of red, green, blue and alpha in a pixel; a missing one has no bits */
} RowFields;

typedef void RowLoop(void *restrict out, const void *restrict in, size_t groups, const RowFields *fields);

typedef uint16_t Unaligned16 __attribute__((aligned(1), may_alias));
typedef uint32_t Unaligned32 __attribute__((aligned(1), may_alias));
typedef uint64_t Unaligned64 __attribute__((aligned(1), may_alias));
typedef float UnalignedFloat __attribute__((aligned(1), may_alias));

/* Defines a RowLoop from an expression of `value`, which is each pixel of the row in turn. */
#define ROW_LOOP(name, Out, In, expression)                                                        \
    void name(void *restrict out, const void *restrict in, size_t groups, const RowFields *fields) \
    {                                                                                              \
        (void)fields;                                                                              \
        for (size_t x = 0; x < groups * ROW_GROUP; x++) {                                          \
            const In value = ((const In *)in)[x];                                                  \
            ((Out *)out)[x] = (Out)(expression);                                                   \
        }                                                                                          \
    }

/* bytes.c: between RGBA8 and other pixels made of bytes, which are named in the order of memory. */
RowLoop row_copy_rgba, row_swap_bgra, row_swap_abgr; /* each is its own inverse */
RowLoop row_unpack_argb, row_pack_argb;
RowLoop row_unpack_rgb, row_pack_rgb;
RowLoop row_unpack_bgr, row_pack_bgr;
RowLoop row_unpack_alpha, row_pack_alpha;
RowLoop row_unpack_luminance, row_pack_luminance, row_sum_luminance;
RowLoop row_unpack_luminance_alpha, row_pack_luminance_alpha, row_sum_luminance_alpha;

/* fields.c: between RGBA8 and the fields of an 8-bit or 16-bit pixel. */
RowLoop row_unpack_fields8, row_pack_fields8;
RowLoop row_unpack_fields16, row_pack_fields16;

/* numbers.c: between bytes and wider colour components. */
RowLoop row_unpack_ushorts, row_pack_ushorts;
RowLoop row_unpack_floats, row_pack_floats;

/* numbers.c: depth and stencil. */
RowLoop row_saturate_depth;
RowLoop row_unpack_depth16, row_pack_depth16;
RowLoop row_unpack_depth32, row_pack_depth32;
RowLoop row_unpack_depth24, row_unpack_stencil8; /* from GL_UNSIGNED_INT_24_8 */
