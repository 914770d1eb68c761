/* Sanitizers name a report's libraries at exit, and can match leaks.txt and races.txt only if the drivers are
 * still loaded then. */
#include <dlfcn.h>

__attribute__((visibility("default"))) int dlclose(void *library)
{
    (void)library;
    return 0;
}
