/* Whether the dynamic loader will let Pumice into a program. */
#include <elf.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "launcher/launcher.h"

static bool is_runnable(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && access(path, X_OK) == 0;
}

static bool search(const char *command, char path[PATH_MAX])
{
    if (strchr(command, '/'))
        return snprintf(path, PATH_MAX, "%s", command) < PATH_MAX && is_runnable(path);
    const char *folders = getenv("PATH");
    for (folders = folders ? folders : "/bin:/usr/bin";; folders++) {
        const int length = (int)strcspn(folders, ":");
        if (snprintf(path, PATH_MAX, "%.*s/%s", MAX(length, 1), length ? folders : ".", command) < PATH_MAX &&
            is_runnable(path))
            return true;
        folders += length;
        if (!*folders)
            return false;
    }
}

static bool read_at(int file, uint64_t offset, void *out, size_t size)
{
    return pread(file, out, size, (off_t)offset) == (ssize_t)size;
}

typedef union ElfHeader {
    Elf32_Ehdr narrow;
    Elf64_Ehdr wide;
} ElfHeader;

static bool is_narrow(const ElfHeader *header)
{
    return header->wide.e_ident[EI_CLASS] == ELFCLASS32;
}

static bool read_segment(int file, const ElfHeader *header, unsigned index, Elf64_Phdr *out)
{
    if (!is_narrow(header))
        return index < header->wide.e_phnum &&
               read_at(file, header->wide.e_phoff + index * sizeof *out, out, sizeof *out);
    Elf32_Phdr narrow;
    if (index >= header->narrow.e_phnum ||
        !read_at(file, header->narrow.e_phoff + index * sizeof narrow, &narrow, sizeof narrow))
        return false;
    *out = (Elf64_Phdr){.p_type = narrow.p_type, .p_offset = narrow.p_offset, .p_filesz = narrow.p_filesz};
    return true;
}

static bool read_loader(int file, const ElfHeader *header, char loader[PATH_MAX])
{
    Elf64_Phdr segment;
    for (unsigned i = 0; read_segment(file, header, i, &segment); i++)
        if (segment.p_type == PT_INTERP)
            return segment.p_filesz < PATH_MAX && read_at(file, segment.p_offset, loader, segment.p_filesz);
    return false;
}

/* The loader then ignores our variables. */
static bool gains_privilege(int file)
{
    struct stat status;
    if (fstat(file, &status) != 0)
        return false;
    return (status.st_mode & S_ISUID && status.st_uid != getuid()) ||
           (status.st_mode & S_ISGID && status.st_mode & S_IXGRP && status.st_gid != getgid()) ||
           (getuid() != 0 && fgetxattr(file, "security.capability", NULL, 0) > 0);
}

/* It names no loader, and is not static either. */
static bool is_a_loader(const char *path)
{
    const char *name = strrchr(path, '/') + 1;
    return !strncmp(name, "ld-", strlen("ld-")) || !strcmp(name, "ld.so");
}

static Obstacle obstacle_of(int file, const Libraries *libraries, Executable *out)
{
    ElfHeader header;
    if (!read_at(file, 0, &header, sizeof header) || memcmp(header.wide.e_ident, ELFMAG, SELFMAG) != 0)
        return OBSTACLE_NONE;
    if (!read_loader(file, &header, out->loader) && !is_a_loader(out->path))
        return OBSTACLE_STATIC;
    if (is_narrow(&header) != (sizeof(void *) == 4) && !(is_narrow(&header) && *libraries->other))
        return OBSTACLE_WORD_SIZE;
    return *out->loader && gains_privilege(file) ? OBSTACLE_PRIVILEGE : OBSTACLE_NONE;
}

void executable_inspect(const char *command, const Libraries *libraries, Executable *out)
{
    *out = (Executable){.obstacle = OBSTACLE_NONE};
    out->exists = search(command, out->path);
    const int file = out->exists ? open(out->path, O_RDONLY | O_CLOEXEC) : -1;
    if (file < 0)
        return;
    out->obstacle = obstacle_of(file, libraries, out);
    close(file);
}
