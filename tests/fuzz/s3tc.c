#include "pixels/s3tc.h"
#include "fuzz/input.h"

/* Any blocks decode, any texels encode, and DXT3 keeps what it has once decoded of alpha. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Input input = {data, size};
    const S3tcFormat format = (S3tcFormat)(take(&input, 1) % 4);
    const uint32_t width = 1 + take(&input, 1) % 13, height = 1 + take(&input, 1) % 13;
    const size_t bytes = (size_t)4 * width * height;
    uint8_t *blocks = take_block(&input, s3tc_size(format, width, height));
    uint8_t *texels = take_block(&input, bytes), *again = take_block(&input, bytes);
    const PixelBlock first = {PIXEL_FORM_RGBA8, texels, (size_t)4 * width, 0},
                     second = {PIXEL_FORM_RGBA8, again, first.row_pitch, 0};

    s3tc_decode(format, blocks, width, height, &first);
    s3tc_encode(format, blocks, width, height, &second);
    s3tc_encode(format, blocks, width, height, &first);
    s3tc_decode(format, blocks, width, height, &second);
    for (size_t i = 3; format != S3TC_DXT5 && i < bytes; i += 4)
        INSIST(texels[i] == again[i]);
    free(blocks);
    free(texels);
    free(again);
    return 0;
}
