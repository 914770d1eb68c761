/* Programs open GL by its full path, by the name that only a developer's package has, or from a folder of
 * their own. Each would bring in another libGL, which cannot work beside ours. */
#include <dlfcn.h>
#include <stdatomic.h>
#include <string.h>

#include "util/base.h"

/* The real dlopen searches as its caller asks, so ours must end in a jump. GCC makes none from a function
 * that realigns the stack, as EXPORT does on i386, so that is left to the helpers. */
#ifdef __i386__
#define HELPER __attribute__((noinline, force_align_arg_pointer))
#else
#define HELPER
#endif

#if __has_attribute(musttail)
#define TAIL_CALL __attribute__((musttail))
#else
#define TAIL_CALL
#endif

/* Ours are loaded already, and answer to these names. */
HELPER static const char *our_name(const char *path)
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

HELPER static Open *find_next(void)
{
    static Open *_Atomic next;
    if (!next)
        next = (Open *)dlsym(RTLD_NEXT, "dlopen");
    return next;
}

__attribute__((visibility("default"))) void *dlopen(const char *file, int mode)
{
    Open *const next = find_next();
    TAIL_CALL return next(file ? our_name(file) : NULL, mode);
}
