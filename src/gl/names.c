#include "gl/names.h"

/* Stands in the table for a name without an object. */
static char reserved;

static void *object_of(void *value)
{
    return value == &reserved ? NULL : value;
}

void *names_find(const Names *names, GLuint name)
{
    return object_of(table_find(&names->table, name));
}

bool names_is_used(const Names *names, GLuint name)
{
    return table_find(&names->table, name);
}

bool names_set(Names *names, GLuint name, void *object)
{
    if (!table_set(&names->table, name, object))
        return false;
    names->highest = MAX(names->highest, name);
    return true;
}

void *names_remove(Names *names, GLuint name)
{
    return object_of(table_remove(&names->table, name));
}

/* New names come after all earlier ones while there are any: programs do use names that they have deleted. */
static GLuint find_unused(const Names *names, GLuint count)
{
    if (count <= UINT32_MAX - names->highest)
        return names->highest + 1;

    GLuint run = 0;
    for (GLuint name = 1; name; name++) {
        run = names_is_used(names, name) ? 0 : run + 1;
        if (run == count)
            return name - count + 1;
    }
    return 0;
}

GLuint names_reserve(Names *names, GLuint count)
{
    enum { MOST_AT_ONCE = 1 << 24 }; /* a table of half a gigabyte */
    const GLuint first = count <= MOST_AT_ONCE ? find_unused(names, count) : 0;
    for (GLuint i = 0; first && i < count; i++) {
        if (!names_set(names, first + i, &reserved)) {
            while (i--)
                names_remove(names, first + i);
            return 0;
        }
    }
    return first;
}

bool names_generate(Names *names, GLsizei count, GLuint *out)
{
    const GLuint first = count ? names_reserve(names, (GLuint)count) : 1;
    for (GLsizei i = 0; first && i < count; i++)
        out[i] = first + (GLuint)i;
    return first;
}

void names_free(Names *names, void (*release)(void *object))
{
    uint32_t cursor = 0;
    for (const TableEntry *entry; (entry = table_next(&names->table, &cursor));)
        if (object_of(entry->value))
            release(entry->value);
    table_free(&names->table);
}
