/* Programs open GL by its full path, by the name that only a developer's package has, or from a folder of
 * their own. Each would bring in another libGL, which cannot work beside ours. */
#include <dlfcn.h>
#include <stdatomic.h>
#include <string.h>

#include "util/base.h"

/* Ours are loaded already, and answer to these names. */
static const char *our_name(const char *path)
{
    static const char *const names[] = {"libGL.so.1", "libOpenGL.so.0", "libGLX.so.0", "libEGL.so.1"};
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
        /* Another major version is another library: libepoxy counts on not finding libGLX.so.1. */
        const size_t whole = strlen(names[i]), stem = whole - strlen(".1");
        if ((!strncmp(name, names[i], stem) && !name[stem]) ||
            (!strncmp(name, names[i], whole) && (!name[whole] || name[whole] == '.')))
            return names[i];
    }
    return path;
}

typedef void *Open(const char *path, int flags);

EXPORT void *dlopen(const char *file, int mode)
{
    static Open *_Atomic next;
    if (!next)
        next = (Open *)dlsym(RTLD_NEXT, "dlopen");
    return next(file ? our_name(file) : NULL, mode);
}
