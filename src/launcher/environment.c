#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "launcher/launcher.h"
#include "util/log.h"

/* Where libraries lie, from the launcher's folder: installed, in a build tree, and for the other word size.
 */
static const char *const places[] = {PUMICE_INSTALLED_LIBRARIES, "../lib", "../lib32",
                                     "../lib/i386-linux-gnu", "../i386/lib"};

static bool find_place(size_t index, char folder[PATH_MAX])
{
    char path[PATH_MAX];
    const ssize_t length = readlink("/proc/self/exe", path, sizeof path - NAME_MAX);
    char *name = length > 0 ? memrchr(path, '/', (size_t)length) : NULL;
    if (!name)
        return false;
    snprintf(name, NAME_MAX, "/%s/pumice/libGL.so.1", places[index]);
    if (access(path, R_OK) != 0)
        return false;
    snprintf(name, NAME_MAX, "/%s", places[index]);
    return realpath(path, folder);
}

bool find_libraries(char folder[PATH_MAX])
{
    if (find_place(0, folder) || find_place(1, folder))
        return true;
    log_message(LOG_ERROR,
                "its libraries were not found beside it, in %s/pumice: install Pumice again, whole",
                places[0]);
    return false;
}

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

/* The user's own preloads, such as overlays and tracers, wrap GL and so come before it. */
static bool append(const char *variable, const char *item)
{
    return set_list(variable, getenv(variable), "", item);
}

/* NVIDIA's Vulkan driver lives in its GL libraries, and does not start without the system's libEGL. */
LaunchMode mode_in_force(const Options *chosen)
{
    if (chosen->mode != LAUNCH_AUTO)
        return (LaunchMode)chosen->mode;
    return access("/proc/driver/nvidia/version", F_OK) == 0 ? LAUNCH_GLVND : LAUNCH_PRELOAD;
}

bool set_up_environment(const Options *chosen)
{
    char own[PATH_MAX], folder[PATH_MAX];
    if (!find_libraries(own))
        return false;
    if (strpbrk(own, ":;")) {
        log_message(LOG_ERROR,
                    "the loader cannot search a folder with a colon or semicolon in its name: move %s", own);
        return false;
    }

    /* The loader passes over libraries of the wrong word size. A bare name keeps spaces out of LD_PRELOAD. */
    const bool glvnd = mode_in_force(chosen) == LAUNCH_GLVND;
    const char *const below = glvnd ? "/pumice/glvnd" : "/pumice";
    bool ok = true;
    for (size_t i = 2; i < ARRAY_SIZE(places); i++)
        if (find_place(i, folder) && strcmp(folder, own) != 0)
            ok &= prepend("LD_LIBRARY_PATH", folder, below);
    ok &= prepend("LD_LIBRARY_PATH", own, below);
    if (glvnd)
        ok &= !setenv("__GLX_VENDOR_LIBRARY_NAME", "pumice", true) &&
              prepend("__EGL_VENDOR_LIBRARY_FILENAMES", own, "/pumice/glvnd/egl_vendor.json");
    else
        ok &= append("LD_PRELOAD", "libGL.so.1");
    if (chosen->capture)
        ok &= !setenv("ENABLE_VULKAN_RENDERDOC_CAPTURE", "1", true);
    if (!ok)
        log_message(LOG_ERROR, "the environment could not be set: %s", strerror(errno));
    return ok;
}
