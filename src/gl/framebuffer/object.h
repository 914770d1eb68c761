/* Framebuffer objects and renderbuffers (GL_ARB_framebuffer_object, and the extensions that it is made of).
 */
#pragma once

#include "gl/context.h"
#include "gl/texture/format.h"

struct Renderbuffer {
    atomic_uint references;
    GLuint name;
    GLenum internal_format;
    const TextureFormat *format;     /* NULL without storage */
    uint32_t width, height, samples; /* no samples unless it is multisampled */
    GpuImage *image;                 /* NULL when it is empty */
};

/* At most one of the two objects is there, as a counted reference. */
typedef struct Attachment {
    Renderbuffer *renderbuffer;
    Texture *texture;
    unsigned face, level, slice;
} Attachment;

enum { POINT_DEPTH = MAX_COLOR_ATTACHMENTS, POINT_STENCIL, POINT_COUNT };

struct Framebuffer {
    atomic_uint references;
    GLuint name;
    Attachment attachments[POINT_COUNT];
    GLenum draw_buffer, read_buffer;
};

/* Returns the status. If it is complete, `out` has references to the depth buffer and to the colour buffer
 * named. */
GLenum framebuffer_resolve(GlContext *ctx, const Framebuffer *framebuffer, GLenum color_buffer,
                           ReadBuffers *out);

/* Of the image at an attachment; only the sizes of components are set. */
FramebufferBits attachment_bits(GlContext *ctx, const Attachment *point);

/* Where a target's object is bound; and a bit for each point that an attachment names. Each is zero with the
 * error raised. */
Framebuffer **framebuffer_require_binding(GlContext *ctx, GLenum target);
uint32_t framebuffer_require_points(GlContext *ctx, GLenum attachment);

/* Detaches a renderbuffer that is being deleted from the bound framebuffers. */
void framebuffer_detach_renderbuffer(GlContext *ctx, const Renderbuffer *renderbuffer);

/* A counted reference to the object of a name, which `create` makes if there is none. Its first member counts
 * them. */
void *framebuffer_object_of(GlContext *ctx, Names *names, GLuint name, void *(*create)(GLuint name));
