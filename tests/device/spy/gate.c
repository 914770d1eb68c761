/* Holds a thread inside a Vulkan call, as a busy device or a slow compiler would. */
#include <pthread.h>
#include <stdatomic.h>

#include "device/spy/spy.h"

#define HOOK_LEVEL LEVEL_GATE

static _Atomic GatedCall gated;
static bool holding;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t opened = PTHREAD_COND_INITIALIZER;

void gate_close(GatedCall call)
{
    gated = call;
}

bool gate_is_holding(void)
{
    pthread_mutex_lock(&lock);
    const bool answer = holding;
    pthread_mutex_unlock(&lock);
    return answer;
}

void gate_open(void)
{
    pthread_mutex_lock(&lock);
    gated = GATE_NONE;
    holding = false;
    pthread_cond_broadcast(&opened);
    pthread_mutex_unlock(&lock);
}

static void pass_gate(GatedCall call)
{
    if (atomic_load_explicit(&gated, memory_order_relaxed) != call)
        return;
    pthread_mutex_lock(&lock);
    if (gated == call) {
        gated = GATE_NONE;
        holding = true;
        while (holding)
            pthread_cond_wait(&opened, &lock);
    }
    pthread_mutex_unlock(&lock);
}

HOOK(VkResult, vkWaitForFences, VkDevice device, uint32_t count, const VkFence *fences, VkBool32 all,
     uint64_t timeout)
{
    if (timeout)
        pass_gate(GATE_FENCE_WAIT);
    return next_vkWaitForFences(device, count, fences, all, timeout);
}

HOOK(VkResult, vkCreateGraphicsPipelines, VkDevice device, VkPipelineCache cache, uint32_t count,
     const VkGraphicsPipelineCreateInfo *infos, const VkAllocationCallbacks *allocator, VkPipeline *out)
{
    pass_gate(GATE_PIPELINE_BUILD);
    return next_vkCreateGraphicsPipelines(device, cache, count, infos, allocator, out);
}
