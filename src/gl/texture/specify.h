/* What the commands that give a texture its texels have in common. Each that returns false has raised its
 * error. */
#pragma once

#include "gl/texture/object.h"

/* A command's arguments. Those that it lacks are zero, or one for a size. */
typedef struct ImageArguments {
    unsigned dimensions;
    GLenum target;
    GLint level;
    bool whole; /* it defines the image, and has these two; otherwise it has the offsets */
    GLenum internal_format;
    GLint border;
    GLint offsets[3];
    GLsizei sizes[3];
} ImageArguments;

#define WHOLE_IMAGE(dimensions, width, height, depth) \
    (&(ImageArguments){                               \
        dimensions, target, level, true, (GLenum)internalformat, border, {0}, {width, height, depth}})
#define PART_OF_IMAGE(dimensions, x, y, z, width, height, depth) \
    (&(ImageArguments){dimensions, target, level, false, GL_NONE, 0, {x, y, z}, {width, height, depth}})

/* The texels that a command is about to give. */
typedef struct Destination {
    ImageName name;
    const TextureFormat *format;
    TexelBox box;
    bool fits; /* false only for a proxy */
} Destination;

/* Checks the arguments. The share group's lock is held. */
MUST_CHECK bool destination_find(GlContext *ctx, const ImageArguments *arguments, Destination *out);

/* Defines the image if the command does. False also when there are no texels to give. */
MUST_CHECK bool destination_open(GlContext *ctx, const ImageArguments *arguments,
                                 const Destination *destination);

/* Converts a program's pixels and writes them. False when out of memory, with no error raised. May
 * release the lock. */
MUST_CHECK bool destination_write(GlContext *ctx, const Destination *destination, const PixelLayout *layout,
                                  const void *pixels);
