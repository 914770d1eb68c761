/* Where a context draws and reads: its drawables, or a framebuffer object. */
#pragma once

#include <pumice/gl_enums.h>

#include "gl/gl.h"

typedef struct Framebuffer Framebuffer;
typedef struct Renderbuffer Renderbuffer;
typedef struct Texture Texture;

/* The buffers as GL sees them. An image may have more than this says: its alpha or stencil then holds
 * nothing of meaning, and must neither be read nor affect a test. */
typedef struct FramebufferBits {
    uint8_t color, alpha, depth, stencil, accum;
    uint8_t samples; /* 0 unless multisampled */
    bool double_buffered;
    uint8_t lacking; /* how many of blue, green and red, in that order: 2 for luminance, 3 for alpha alone */
} FramebufferBits;

static inline bool bits_have_color_buffer(FramebufferBits bits)
{
    return bits.color || bits.lacking;
}

typedef struct DrawBuffers {
    GpuTarget target;
    FramebufferBits bits;
} DrawBuffers;

typedef struct ReadBuffers {
    GpuPlane color, depth; /* either may have no image */
    uint32_t width, height;
    FramebufferBits bits;
} ReadBuffers;

typedef struct Framebuffers {
    GlDrawable *draw, *read;                /* NULL without a surface */
    Framebuffer *draw_object, *read_object; /* counted references; NULL for the drawables */
    Renderbuffer *renderbuffer;
    DrawBuffers drawing; /* these two hold references */
    ReadBuffers reading;
    bool drew_to_front;
    bool frame_is_new; /* nothing has used the drawable since it was last shown */
    bool has_viewport; /* and the first that the frame, or else the last one, was given: */
    Rect first_viewport;
    uint32_t partial_clears;
} Framebuffers;

void framebuffers_release(GlContext *ctx);

/* Drop the name spaces' references. */
void framebuffer_release(void *framebuffer);
void renderbuffer_release(void *renderbuffer);

/* Called by gl_make_current. Either may be NULL. */
void framebuffers_set_drawables(GlContext *ctx, GlDrawable *draw, GlDrawable *read);

/* The size of the drawable drawn to, after asking the window system; false if there is none. */
bool framebuffers_check_size(GlContext *ctx, Rect *size);

/* The window's size is asked for when a frame first uses it. After that, the best sign that it has a new one
 * is the program's viewport. */
void framebuffers_end_frame(GlContext *ctx);
void framebuffers_note_viewport(GlContext *ctx, Rect viewport);

/* Raises GL_INVALID_FRAMEBUFFER_OPERATION_EXT and returns false unless the framebuffer is complete. */
bool framebuffer_require_complete(GlContext *ctx);

/* The buffers to draw to, referenced by the context until the next call. NULL when there are none, with the
 * error raised if one is due. The result holds until DIRTY_FRAMEBUFFER is set, which every event that
 * outdates it does, a flush of the front buffer included; so the caller is taken to be drawing. */
const DrawBuffers *framebuffer_for_drawing(GlContext *ctx);

/* The same for reading, valid until the next command. */
const ReadBuffers *framebuffer_for_reading(GlContext *ctx);

/* Likewise, but they may be those of a multisampled framebuffer object. */
const ReadBuffers *framebuffer_for_blitting(GlContext *ctx);

/* Shows the front buffer if it has been drawn to. Part of glFlush and glFinish. */
void framebuffers_show_front(GlContext *ctx, GpuRecorder *recorder, bool wait);

/* Detaches a texture that is being deleted from the bound framebuffers. */
void framebuffer_detach_texture(GlContext *ctx, Texture *texture);

/* For glGet. None raises an error. */
FramebufferBits framebuffer_bits(GlContext *ctx);
GLenum framebuffer_draw_buffer(const GlContext *ctx);
GLenum framebuffer_read_buffer(const GlContext *ctx);
GLuint framebuffer_name(const Framebuffer *framebuffer); /* zero for NULL */
GLuint renderbuffer_binding(const GlContext *ctx);
enum { MAX_COLOR_ATTACHMENTS = 4 };
