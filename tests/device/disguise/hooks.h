/* The disguise is built as a libvulkan.so.1 that opens the system's. A hook takes a Vulkan function's place
 * between the two, so the validation layer lies below every hook. */
#pragma once

#include <volk.h>

/* A call goes through the hooks from the last level to the first. */
typedef enum HookLevel {
    LEVEL_DISGUISE,
    LEVEL_SCREEN,
    LEVEL_DEVICES,
    LEVEL_RECORD,
    LEVEL_GATE,
    LEVEL_FAULT,
    LEVEL_COUNT
} HookLevel;

void hook_enlist(HookLevel level, const char *name, PFN_vkVoidFunction hook, PFN_vkVoidFunction *next);

/* Starts the definition of a hook at the file's HOOK_LEVEL. Its body passes the call on through next_NAME. */
#define HOOK(Result, name, ...)                                                                              \
    static Result hook_##name(__VA_ARGS__);                                                                  \
    static Result (*next_##name)(__VA_ARGS__);                                                               \
    __attribute__((constructor)) static void enlist_##name(void)                                             \
    {                                                                                                        \
        hook_enlist(HOOK_LEVEL, #name, (PFN_vkVoidFunction)hook_##name, (PFN_vkVoidFunction *)&next_##name); \
    }                                                                                                        \
    static Result hook_##name(__VA_ARGS__)

/* The system loader's function, with no hook. */
PFN_vkVoidFunction hook_find_real(const char *name);
#define REAL(name) ((PFN_##name)hook_find_real(#name))

/* Ends the program when a rule is broken that the validation layer cannot see from below. */
__attribute__((noreturn)) void rule_broken(const char *rule);
#define INSIST(condition, rule) ((condition) ? (void)0 : rule_broken(rule))
