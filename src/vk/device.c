#include "vk/device.h"

#include <stdlib.h>
#include <unistd.h>

static Mutex open_lock = MUTEX_INIT;
static Gpu *open_gpu;
static unsigned references;
static pid_t opener;

bool vk_failed(Gpu *gpu, VkResult result, const char *call)
{
    if (result != VK_ERROR_DEVICE_LOST)
        log_message(LOG_WARNING, "%s failed with VkResult %d", call, result);
    else if (!atomic_exchange(&gpu->lost, true))
        log_message(LOG_ERROR, "the Vulkan device was lost in %s; nothing more will be drawn", call);
    return false;
}

static bool create_device(Gpu *gpu)
{
    FeatureRequest request;
    if (!features_probe(gpu, &request))
        return false;

    /* Which family can present is known only once there is a window, so each gets a queue. */
    static const float priority = 1;
    VkDeviceQueueCreateInfo queues[MAX_QUEUE_FAMILIES];
    gpu->queue_family = (uint32_t)graphics_family(gpu->physical, &gpu->family_count);
    for (uint32_t i = 0; i < gpu->family_count; i++)
        queues[i] =
            (VkDeviceQueueCreateInfo){VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, NULL, 0, i, 1, &priority};
    const VkDeviceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .pNext = &request.core,
        .queueCreateInfoCount = gpu->family_count,
        .pQueueCreateInfos = queues,
        .enabledExtensionCount = request.extension_count,
        .ppEnabledExtensionNames = request.extensions,
    };
    VkDevice device;
    if (!VK_CALL(gpu, vkCreateDevice, gpu->physical, &info, NULL, &device))
        return false;
    volkLoadDevice(gpu->device = device);
    vkGetDeviceQueue(device, gpu->queue_family, 0, &gpu->queue);
    pass_init(gpu);
    return stream_init(gpu) && descriptors_init(gpu) && pipelines_init(gpu);
}

void device_wait_idle(Gpu *gpu)
{
    enum { ATTEMPTS = 4 };
    for (unsigned i = 0; i < ATTEMPTS; i++) {
        const bool retired = stream_wait(gpu, gpu->stream.serial);
        mutex_lock(&gpu->queue_lock);
        const bool idle = VK_CALL(gpu, vkDeviceWaitIdle, gpu->device);
        mutex_unlock(&gpu->queue_lock);
        if (retired && idle)
            return;
    }
}

static void close_gpu(Gpu *gpu)
{
    if (gpu->device) {
        presenter_release(gpu);
        pipelines_stop(gpu);
        gpu->closing = true;
        device_wait_idle(gpu);
        pipelines_release(gpu);
        pass_release(gpu);
        buffers_release(gpu);
        storages_release(gpu);
        descriptors_release(gpu);
        stream_release(gpu);
        memory_release(gpu);
        vkDestroyDevice(gpu->device, NULL);
    }
    instance_destroy(&gpu->instance);
    free(gpu);
}

static Gpu *create_gpu(void)
{
    Gpu *gpu = calloc(1, sizeof *gpu);
    if (!gpu) {
        log_message(LOG_ERROR, "out of memory for a device");
        return NULL;
    }
    gpu->lock = gpu->queue_lock = gpu->pipelines.lock = gpu->presenter.lock = (Mutex)MUTEX_INIT;
    gpu->pipelines.changed = gpu->presenter.changed = (Condition)CONDITION_INIT;
    if (instance_create(gpu) && instance_choose_device(gpu)) {
        debug_init(gpu);
        if (create_device(gpu)) {
            log_message(LOG_INFO, "drawing with %s", gpu->caps.name);
            return gpu;
        }
        log_message(
            LOG_ERROR,
            "the Vulkan device could not be started: --log warning says why, and --device picks another");
    }
    close_gpu(gpu);
    return NULL;
}

/* A driver that is still working while the process tears it down may crash. The program may be exiting from a
 * signal handler or a forked child, so this neither insists on the locks nor waits for another's threads. */
static void quieten_before_exit(bool certain)
{
    if (thread_has_reentered()) {
        static THREAD_LOCAL uint64_t grace; /* the driver cannot be asked, so it is given time, once */
        if (!grace)
            grace = time_now() + SECOND;
        time_sleep_until(grace);
        return;
    }
    if (getpid() != opener || !mutex_lock_within(&open_lock, SECOND))
        return;
    Gpu *gpu = open_gpu;
    if (gpu && !gpu->abandoned && mutex_lock_within(&gpu->lock, SECOND)) {
        pipelines_stop(gpu);
        if (!stream_wait(gpu, gpu->stream.serial - 1))
            log_message(LOG_INFO, "exiting without waiting for the device");
        if (certain)
            gpu->lost = gpu->abandoned = true;
        mutex_unlock(&gpu->lock);
        presenter_wait(gpu, NULL);
    }
    mutex_unlock(&open_lock);
}

void gpu_watch_thread(void)
{
    call_before_exit(quieten_before_exit);
}

Gpu *gpu_acquire(void)
{
    mutex_lock(&open_lock);
    if (!open_gpu) {
        /* The driver's threads inherit the mask. A handler that ran on one of them would stall the device. */
        const sigset_t signals = signals_defer();
        open_gpu = create_gpu();
        signals_restore(&signals);
        opener = getpid();
    }
    Gpu *gpu = open_gpu;
    references += gpu != NULL;
    mutex_unlock(&open_lock);
    if (gpu)
        gpu_watch_thread();
    return gpu;
}

void gpu_release(Gpu *gpu)
{
    mutex_lock(&open_lock);
    if (!--references && !gpu->abandoned) {
        close_gpu(gpu);
        open_gpu = NULL;
    }
    mutex_unlock(&open_lock);
}

const GpuCaps *gpu_caps(const Gpu *gpu)
{
    return &gpu->caps;
}

bool gpu_is_lost(const Gpu *gpu)
{
    return gpu->lost;
}

GpuCounters gpu_counters(Gpu *gpu)
{
    mutex_lock(&gpu->lock);
    GpuCounters counters = gpu->counters;
    counters.pipelines = gpu->pipelines.cache.table.count;
    mutex_unlock(&gpu->lock);
    return counters;
}
