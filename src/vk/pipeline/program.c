#include "vk/pipeline/program.h"

#include <stdlib.h>

enum { MOST_PROGRAMS = 4096 };

typedef struct Programs {
    GpuModule *modules;
    Cache cache;
} Programs;

const GpuModule *module_find(Gpu *gpu, const uint32_t *spirv, size_t size, bool *is_new)
{
    *is_new = false;
    for (const GpuModule *module = gpu->programs->modules; module; module = module->next)
        if (module->spirv == spirv)
            return module;

    GpuModule *module = malloc(sizeof *module);
    if (!module)
        return NULL;
    *module = (GpuModule){
        .next = gpu->programs->modules, .spirv = spirv, .size = size, .hash = hash_bytes(spirv, size)};
    gpu->programs->modules = module;
    *is_new = true;
    return module;
}

static const GpuModule *module_with_hash(const Gpu *gpu, uint64_t hash)
{
    const GpuModule *module = gpu->programs->modules;
    while (module && module->hash != hash)
        module = module->next;
    return module;
}

static void destroy(Gpu *gpu, Resource *resource)
{
    GpuProgram *program = (GpuProgram *)resource;
    if (program->stand_in)
        resource_release(gpu, &program->stand_in->entry.resource);
    free(program->name);
    free(program);
}

GpuProgram *program_find(Gpu *gpu, const ProgramKey *key)
{
    Cache *cache = &gpu->programs->cache;
    GpuProgram *program = cache_find(cache, key, sizeof *key);
    if (program)
        return program;

    GpuProgram made = {
        .entry.resource = {.holds = 1, .destroy = destroy}, .gpu = gpu, .key = *key, .id = ++gpu->last_id};
    for (unsigned stage = 0; stage < GPU_STAGE_COUNT; stage++) {
        made.stages[stage] = module_with_hash(gpu, key->modules[stage]);
        if (!made.stages[stage])
            return NULL;
    }
    const uint32_t destination = key->layout.reads_destination ? BIT(BINDING_DESTINATION) : 0;
    const uint32_t buffers = (BIT(key->layout.storage_buffers) - 1) << BINDING_STORAGE;
    made.layout = descriptors_layout(gpu, key->layout.texture_slots | destination | buffers);
    program = made.layout ? malloc(sizeof *program) : NULL;
    if (!program)
        return NULL;
    *program = made;
    return cache_add(gpu, cache, &program->entry, &program->key, sizeof *key) ? program : NULL;
}

static void adopt_description(GpuProgram *program, const GpuProgramDesc *desc)
{
    if (desc->stand_in && !program->stand_in) {
        assert(!memcmp(&desc->stand_in->key.layout, &desc->layout, sizeof desc->layout));
        assert((desc->constant_count - desc->first_pushed) * sizeof(uint32_t) <= MAX_PUSHED_BYTES);
        resource_hold(&desc->stand_in->entry.resource);
        program->stand_in = desc->stand_in;
        program->first_pushed = desc->first_pushed;
    }
    if (desc->name && !program->name)
        program->name = strdup(desc->name); /* without it, only a debugger is told less */
}

GpuProgram *gpu_program_create(Gpu *gpu, const GpuProgramDesc *desc)
{
    assert(desc->constant_count <= GPU_MAX_CONSTANTS);
    ProgramKey key = {.layout = desc->layout, .constant_count = desc->constant_count};
    for (unsigned stage = 0; stage < GPU_STAGE_COUNT; stage++)
        key.modules[stage] = desc->stages[stage]->hash;
    for (uint32_t i = 0; i < desc->constant_count; i++)
        key.constants[i] = desc->constants[i];

    device_lock(gpu);
    GpuProgram *program = program_find(gpu, &key);
    if (program) {
        resource_hold(&program->entry.resource);
        adopt_description(program, desc);
    }
    device_unlock(gpu);
    return program;
}

void gpu_program_unref(GpuProgram *program)
{
    if (!program)
        return;
    Gpu *gpu = program->gpu;
    device_lock(gpu);
    resource_release(gpu, &program->entry.resource);
    device_unlock(gpu);
}

bool programs_init(Gpu *gpu)
{
    gpu->programs = calloc(1, sizeof *gpu->programs);
    if (gpu->programs)
        gpu->programs->cache.limit = MOST_PROGRAMS;
    return gpu->programs;
}

void programs_release(Gpu *gpu)
{
    Programs *programs = gpu->programs;
    if (!programs)
        return;
    cache_release(gpu, &programs->cache);
    while (programs->modules) {
        GpuModule *module = programs->modules;
        programs->modules = module->next;
        free(module);
    }
    free(programs);
}
