/* Framebuffer objects for the tests of blits and of multisampling. */
#pragma once

#include "gl/extensions/extension.h"

#define ALL_BUFFERS (GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT)

/* Binds a new object with no attachments, for drawing and reading. */
GLuint bind_new_framebuffer(void);

/* Gives the bound object a new square renderbuffer. */
GLuint attach_renderbuffer(GLenum attachment, GLenum format, int samples, int side);

/* Binds a new, cleared object of SIZE by SIZE with colour, depth and stencil. */
GLuint make_framebuffer(int samples);

/* Copies the whole of some buffers, and leaves `to` bound for drawing and reading. */
void blit_whole(GLuint from, GLuint to, GLbitfield mask);
