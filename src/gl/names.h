/* A name space of GL objects. Zeroed is empty. Its owner locks it. */
#pragma once

#include <pumice/gl_enums.h>

#include "util/table.h"

typedef struct Names {
    Table table;
    GLuint highest; /* no name above it has been used */
} Names;

/* The object of a name; NULL if the name is unused or only reserved. */
void *names_find(const Names *names, GLuint name);

bool names_is_used(const Names *names, GLuint name);

/* Gives a name its object. Cannot fail for a name in use. */
MUST_CHECK bool names_set(Names *names, GLuint name, void *object);

/* Frees a name and returns its object, if it had one. */
void *names_remove(Names *names, GLuint name);

/* Reserves `count` consecutive unused names and returns the first, or 0 when out of memory or names. */
MUST_CHECK GLuint names_reserve(Names *names, GLuint count);

/* What glGen* does: reserves `count` names and lists them in `out`. */
MUST_CHECK bool names_generate(Names *names, GLsizei count, GLuint *out);

/* Calls `release` with each object, and frees the rest. */
void names_free(Names *names, void (*release)(void *object));
