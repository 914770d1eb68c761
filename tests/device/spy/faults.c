/* Makes one site fail. The linker sends the library's allocations here, and fault_hooks.c its Vulkan calls.
 */
#include <execinfo.h>
#include <malloc.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "device/spy/spy.h"

static enum { IDLE, SURVEYING, ARMED, STRUCK } _Atomic state;
static Site sites[2048], target;
static unsigned site_count;
static atomic_bool device_lost;
static _Atomic(const char *) refused;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static Site locate(const char *function, void *place)
{
    void *frames[8] = {0};
    backtrace(frames, COUNT(frames) - 1);
    int depth = 0;
    while (depth < COUNT(frames) - 2 && frames[depth] != place)
        depth++;
    return (Site){function, (uintptr_t)place, (uintptr_t)frames[depth + 1]};
}

static bool is_same(const Site *a, const Site *b)
{
    return a->place == b->place && a->caller == b->caller && a->function == b->function;
}

static bool strikes(const char *function, void *place)
{
    if (state != SURVEYING && (state != ARMED || (uintptr_t)place != target.place))
        return false;
    const Site site = locate(function, place);
    pthread_mutex_lock(&lock);
    unsigned known = 0;
    while (known < site_count && !is_same(&sites[known], &site))
        known++;
    if (state == SURVEYING && known == site_count && site_count < COUNT(sites))
        sites[site_count++] = site;
    const bool struck = state == ARMED && is_same(&site, &target);
    if (struck)
        state = STRUCK;
    pthread_mutex_unlock(&lock);
    return struck;
}

void faults_survey(void)
{
    site_count = 0;
    state = SURVEYING;
}

const Site *faults_sites(unsigned *count)
{
    state = IDLE;
    *count = site_count;
    return sites;
}

void faults_arm(const Site *site)
{
    target = *site;
    state = ARMED;
}

bool faults_disarm(void)
{
    return atomic_exchange(&state, IDLE) == STRUCK;
}

void faults_lose_device(bool lost)
{
    /* Nothing runs on a lost device later, so the library may free what held work would use. */
    if (lost)
        queue_drain();
    device_lost = lost;
}

void faults_refuse(const char *function)
{
    refused = function;
}

VkResult fault_result(const char *function, void *place)
{
    if (device_lost && (!strcmp(function, "vkQueueSubmit") || !strcmp(function, "vkAcquireNextImageKHR")))
        return VK_ERROR_DEVICE_LOST;
    const char *unwanted = refused;
    if (!(unwanted && !strcmp(function, unwanted)) && !strikes(function, place))
        return VK_SUCCESS;
    /* Vulkan retires oldSwapchain even if the new one cannot be made. */
    if (!strcmp(function, "vkCreateSwapchainKHR"))
        screen_retire_swapchain();
    return VK_ERROR_OUT_OF_HOST_MEMORY;
}

static void *count_block(void *block, int sign)
{
    live.host_blocks += block ? sign : 0;
    live.host_bytes += sign * (int64_t)malloc_usable_size(block);
    return block;
}

static bool refuses(const char *function, void *place)
{
    TALLY(calls.allocations, 1);
    return strikes(function, place);
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names */
void *__real_malloc(size_t size), *__real_calloc(size_t count, size_t size),
    *__real_realloc(void *block, size_t size);
void *__real_aligned_alloc(size_t alignment, size_t size), __real_free(void *block);
char *__real_strdup(const char *text);
int __real_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*function)(void *),
                          void *argument);

void *__wrap_malloc(size_t size)
{
    return refuses("malloc", __builtin_return_address(0)) ? NULL : count_block(__real_malloc(size), 1);
}

void *__wrap_calloc(size_t count, size_t size)
{
    return refuses("calloc", __builtin_return_address(0)) ? NULL : count_block(__real_calloc(count, size), 1);
}

void *__wrap_realloc(void *block, size_t size)
{
    return refuses("realloc", __builtin_return_address(0))
               ? NULL
               : count_block(__real_realloc(count_block(block, -1), size), 1);
}

char *__wrap_strdup(const char *text)
{
    return refuses("strdup", __builtin_return_address(0)) ? NULL : count_block(__real_strdup(text), 1);
}

void *__wrap_aligned_alloc(size_t alignment, size_t size)
{
    return refuses("aligned_alloc", __builtin_return_address(0))
               ? NULL
               : count_block(__real_aligned_alloc(alignment, size), 1);
}

void __wrap_free(void *block)
{
    __real_free(count_block(block, -1));
}

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*function)(void *),
                          void *argument)
{
    return strikes("pthread_create", __builtin_return_address(0))
               ? 1
               : __real_pthread_create(thread, attributes, function, argument);
}
/* NOLINTEND(bugprone-reserved-identifier) */
