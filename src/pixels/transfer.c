#include "pixels/transfer.h"

#include <math.h>

static const PixelMap *map_of(const PixelPath *path, GLenum name)
{
    return &path->maps[name - GL_PIXEL_MAP_I_TO_I];
}

Vec4 transfer_color(const PixelPath *path, Vec4 color)
{
    color = vec4_saturate(vec4_add(vec4_multiply(color, path->transfer->scale), path->transfer->bias));
    for (GLenum i = 0; path->transfer->map_color && i < 4; i++) {
        const PixelMap *map = map_of(path, GL_PIXEL_MAP_R_TO_R + i);
        color.v[i] = map->values[round_to_int(color.v[i] * (float)(map->size - 1))];
    }
    return color;
}

double transfer_depth(const PixelPath *path, double depth)
{
    return depth * path->transfer->depth_scale + path->transfer->depth_bias;
}

/* Keeps the low 32 bits. */
static int32_t shift_index(const PixelTransfer *transfer, double index)
{
    const double whole = fmod(floor(ldexp(index, clamp_int(transfer->index_shift, -64, 64))), 4294967296.0);
    return (int32_t)((isfinite(whole) ? (uint32_t)(int64_t)whole : 0) + (uint32_t)transfer->index_offset);
}

static float look_up(const PixelMap *map, int32_t index)
{
    return map->values[index & (map->size - 1)];
}

int32_t transfer_index(const PixelPath *path, double index, bool is_stencil)
{
    const int32_t shifted = shift_index(path->transfer, index);
    if (!(is_stencil ? path->transfer->map_stencil : path->transfer->map_color))
        return shifted;
    return round_to_int(
        look_up(map_of(path, is_stencil ? GL_PIXEL_MAP_S_TO_S : GL_PIXEL_MAP_I_TO_I), shifted));
}

Vec4 transfer_index_to_color(const PixelPath *path, double index)
{
    const int32_t shifted = shift_index(path->transfer, index);
    Vec4 color;
    for (GLenum i = 0; i < 4; i++)
        color.v[i] = look_up(map_of(path, GL_PIXEL_MAP_I_TO_R + i), shifted);
    return color;
}

bool pixel_path_is_identity(const PixelPath *path, PixelForm form)
{
    if (!path)
        return true;
    const PixelTransfer *transfer = path->transfer;
    if (form == PIXEL_FORM_DEPTH)
        return transfer->depth_scale == 1 && transfer->depth_bias == 0;
    if (form == PIXEL_FORM_STENCIL || form == PIXEL_FORM_INDEX)
        return !transfer->index_shift && !transfer->index_offset &&
               !(form == PIXEL_FORM_STENCIL ? transfer->map_stencil : transfer->map_color);
    bool identity = !transfer->map_color;
    for (unsigned i = 0; i < 4; i++)
        identity &= transfer->scale.v[i] == 1 && transfer->bias.v[i] == 0;
    return identity;
}

bool pixels_need_no_conversion(const PixelLayout *layout, const PixelPath *path, PixelForm form)
{
    const GLenum format = form == PIXEL_FORM_RGBA8     ? GL_RGBA
                          : form == PIXEL_FORM_STENCIL ? GL_STENCIL_INDEX
                                                       : GL_NONE;
    return layout->encoding.format->name == format && layout->encoding.type->name == GL_UNSIGNED_BYTE &&
           pixel_path_is_identity(path, form);
}
