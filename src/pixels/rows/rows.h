/* Conversion of whole rows with vector instructions, for the usual encodings when no pixel transfer operation
 * applies. The results are those of the general conversion, to the bit. */
#pragma once

#include "pixels/convert.h"
#include "pixels/rows/loops.h"

typedef struct RowConverter {
    RowLoop *first, *second; /* `second` is NULL unless colours pass through a byte for each component */
    RowFields fields;
    size_t in_size, out_size; /* of a pixel */
} RowConverter;

/* Each is false when only the general conversion will do. */
MUST_CHECK bool row_unpacker_find(const PixelLayout *layout, const PixelPath *path, PixelForm form,
                                  RowConverter *out);
MUST_CHECK bool row_packer_find(const PixelLayout *layout, const PixelPath *path, PixelForm form,
                                RowConverter *out);

/* Touches no byte outside the two rows, which need no alignment and do not overlap. */
void row_convert(const RowConverter *converter, uint8_t *out, const uint8_t *in, uint32_t width);
