/* Display lists. */
#pragma once

#include "gl/gl.h"
#include "gl/names.h"

enum { MAX_LIST_NESTING = 64 };

typedef struct DisplayList DisplayList;

typedef struct Lists {
    DisplayList *open; /* being compiled */
    GLuint open_name;
    GLenum open_mode;
    bool open_in_begin; /* what has been compiled so far ends between glBegin and glEnd */
    unsigned depth;     /* of calls under way */
    GLuint running;     /* the innermost of them, or zero */
} Lists;

void lists_release(GlContext *ctx);

/* Drops the name space's reference. */
void list_release(void *list);

/* For recording. Each raises GL_OUT_OF_MEMORY when it fails. */

/* Adds a command to the open list, and returns room for its arguments or NULL. */
void *list_append(GlContext *ctx, unsigned op, size_t size);

/* Makes the open list the owner of heap memory, which may be NULL. Frees it on failure. */
MUST_CHECK bool list_adopt(GlContext *ctx, void *memory);

/* Replace a pointer into the program's memory by one to a copy that the open list owns. The copy is NULL
 * where the command will read nothing. */
MUST_CHECK bool list_keep_array(GlContext *ctx, const void **data, GLsizei count, size_t item_size);
MUST_CHECK bool list_keep_unpacked_array(GlContext *ctx, const void **data, GLsizei count, size_t item_size);
MUST_CHECK bool list_keep_image(GlContext *ctx, const void **pixels, unsigned dimensions, GLsizei width,
                                GLsizei height, GLsizei depth, GLenum format, GLenum type);

/* Records an error for the list to raise when it is run. `rule` is a string constant. */
void list_record_error(GlContext *ctx, GLenum error, const char *rule);

/* The size of a name that glCallLists takes; zero for a bad type. */
size_t list_name_bytes(GLenum type);
