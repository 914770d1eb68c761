#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "launcher/launcher.h"
#include "util/log.h"

static bool set_list(const char *variable, const char *first, const char *first_ending, const char *second)
{
    char *list;
    first = first ? first : "";
    second = second ? second : "";
    if (asprintf(&list, "%s%s%s%s", first, first_ending, *first && *second ? ":" : "", second) < 0)
        return false;
    const bool set = !setenv(variable, list, true);
    free(list);
    return set;
}

static bool prepend(const char *variable, const char *folder, const char *below)
{
    return set_list(variable, folder, below, getenv(variable));
}

/* By its whole path, since start scripts replace LD_LIBRARY_PATH. The user's own preloads, such as overlays
 * and tracers, wrap GL and so come before it. */
static bool preload(const char *folder, const char *library)
{
    char path[PATH_MAX + NAME_MAX];
    snprintf(path, sizeof path, "%s/pumice/%s", folder, library);
    return set_list("LD_PRELOAD", getenv("LD_PRELOAD"), "", path);
}

/* NVIDIA's Vulkan driver lives in its GL libraries, and does not start without the system's libEGL. */
LaunchMode mode_in_force(void)
{
    if (options()->mode != LAUNCH_AUTO)
        return (LaunchMode)options()->mode;
    return access("/proc/driver/nvidia/version", F_OK) == 0 ? LAUNCH_GLVND : LAUNCH_PRELOAD;
}

bool set_up_environment(const Libraries *libraries, bool preloads)
{
    char folder[PATH_MAX];
    if (strpbrk(libraries->own, ":;")) {
        log_message(LOG_ERROR,
                    "the loader cannot search a folder with a colon or semicolon in its name: move %s",
                    libraries->own);
        return false;
    }
    if (preloads && !libraries_name_for_preloading(libraries, folder))
        return false;

    /* In a search, the loader passes over libraries of the wrong word size. */
    const bool glvnd = mode_in_force() == LAUNCH_GLVND;
    const char *const below = glvnd ? "/pumice/glvnd" : "/pumice";
    bool ok = true;
    if (*libraries->other)
        ok &= prepend("LD_LIBRARY_PATH", libraries->other, below);
    ok &= prepend("LD_LIBRARY_PATH", libraries->own, below);
    if (glvnd) {
        ok &= !setenv("__GLX_VENDOR_LIBRARY_NAME", "pumice", true);
        ok &= prepend("__EGL_VENDOR_LIBRARY_FILENAMES", libraries->own, "/pumice/glvnd/egl_vendor.json");
    }
    if (preloads)
        ok &= preload(folder, glvnd ? "glvnd/libGLX_pumice.so.0" : "libGL.so.1");
    if (options()->capture)
        ok &= !setenv("ENABLE_VULKAN_RENDERDOC_CAPTURE", "1", true);
    if (!ok)
        log_message(LOG_ERROR, "the environment could not be set: %s", strerror(errno));
    return ok;
}
