/* Where Pumice's libraries lie, and how the dynamic loader is told. */
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/stat.h>
#include <unistd.h>

#include "launcher/launcher.h"
#include "util/log.h"
#include "util/table.h"

/* `place` is from the launcher's folder. */
static bool find_place(const char *place, char folder[PATH_MAX])
{
    char path[PATH_MAX];
    const ssize_t length = readlink("/proc/self/exe", path, sizeof path - NAME_MAX);
    char *name = length > 0 ? memrchr(path, '/', (size_t)length) : NULL;
    if (!name)
        return false;
    snprintf(name, NAME_MAX, "/%s/pumice/libGL.so.1", place);
    if (access(path, R_OK) != 0)
        return false;
    snprintf(name, NAME_MAX, "/%s", place);
    return realpath(path, folder);
}

bool libraries_find(Libraries *out)
{
    static const char *const others[] = {"../lib32", "../lib/i386-linux-gnu", "../i386/lib"};
    static const char in_a_build[] = "../lib";
    if (!find_place(PUMICE_INSTALLED_LIBRARIES, out->own) && !find_place(in_a_build, out->own)) {
        log_message(LOG_ERROR,
                    "its libraries were not found beside it, in %s/pumice: install Pumice again, whole",
                    PUMICE_INSTALLED_LIBRARIES);
        return false;
    }
    for (size_t i = 0; i < ARRAY_SIZE(others); i++)
        if (find_place(others[i], out->other) && strcmp(out->other, out->own) != 0)
            return true;
    *out->other = '\0';
    return true;
}

/* Programs will run code from it, so nobody else may be able to write there. */
static bool make_private_folder(const char *path)
{
    struct stat status;
    if ((mkdir(path, 0700) != 0 && errno != EEXIST) || lstat(path, &status) != 0)
        return false;
    errno = EPERM;
    return S_ISDIR(status.st_mode) && status.st_uid == geteuid() && !(status.st_mode & (S_IWGRP | S_IWOTH));
}

static bool link_platforms(const char *folder, const char *platforms, const char *target)
{
    char path[PATH_MAX + NAME_MAX];
    for (size_t length; *target && (length = option_list_next(&platforms)); platforms += length) {
        snprintf(path, sizeof path, "%s/%.*s", folder, (int)length, platforms);
        if (symlink(target, path) != 0 && errno != EEXIST)
            return false;
    }
    return true;
}

/* The loader takes a space or a colon for the end of a name, and complains of each library of the wrong word
 * size. But it expands $PLATFORM, so a folder of links serves for both troubles. */
static bool make_links(const Libraries *libraries, const char *root, char out[PATH_MAX])
{
    const char *platform = (const char *)getauxval(AT_PLATFORM); /* NOLINT(performance-no-int-to-ptr) */
    const uint64_t hash = hash_bytes(libraries->own, strlen(libraries->own)) +
                          hash_bytes(libraries->other, strlen(libraries->other));
    char folder[PATH_MAX - NAME_MAX];
    snprintf(folder, sizeof folder, "%s/pumice-%u-%016" PRIx64, root, (unsigned)geteuid(), hash);
    snprintf(out, PATH_MAX, "%s/$PLATFORM", folder);
    return platform && make_private_folder(folder) && link_platforms(folder, platform, libraries->own) &&
           link_platforms(folder, "haswell xeon_phi", libraries->own) &&
           link_platforms(folder, "i386 i486 i586 i686",
                          *libraries->other ? libraries->other : libraries->own);
}

static bool can_be_preloaded(const char *path)
{
    return path && *path == '/' && !strpbrk(path, " :$");
}

bool libraries_name_for_preloading(const Libraries *libraries, char out[PATH_MAX])
{
    if (!*libraries->other && can_be_preloaded(libraries->own)) {
        memcpy(out, libraries->own, PATH_MAX);
        return true;
    }
    const char *const roots[] = {getenv("XDG_RUNTIME_DIR"), getenv("TMPDIR"), "/tmp"};
    for (size_t i = 0; i < ARRAY_SIZE(roots); i++)
        if (can_be_preloaded(roots[i]) && make_links(libraries, roots[i], out))
            return true;
    log_message(LOG_ERROR, "links to its libraries could not be made in /tmp (%s): set XDG_RUNTIME_DIR",
                strerror(errno));
    return false;
}
