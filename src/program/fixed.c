#include "program/fixed.h"

#include <spirv/expand_vertex.h>
#include <spirv/fixed_fragment.h>
#include <spirv/fixed_fragment_flat.h>
#include <spirv/fixed_vertex.h>
#include <spirv/fixed_vertex_clipping.h>
#include <stdlib.h>

#include "util/log.h"

/* Beyond this the table starts afresh. The back end still has the programs that are in use. */
enum { MOST_PROGRAMS = 1024 };

typedef struct Entry {
    ShaderKey key;
    GpuProgram *program;
    uint32_t extra_draws; /* made in place of a program that would have spared them */
} Entry;

static const GpuModule *vertex_module(const FixedPrograms *programs, const ShaderKey *key)
{
    if (key_get(key, KEY_EXPANDS))
        return programs->expanding_vertex;
    return key_get(key, KEY_DEVICE_CLIPS) ? programs->clipping_vertex : programs->vertex;
}

static GpuProgram *create_variant(const FixedPrograms *programs, const ShaderKey *key, GpuProgram *stand_in)
{
    char name[384];
    const bool is_named = gpu_caps(programs->gpu)->labels || log_enabled(LOG_DEBUG);
    if (is_named)
        key_describe(key, name, sizeof name);
    const GpuProgramDesc desc = {
        .stages = {[GPU_STAGE_VERTEX] = vertex_module(programs, key),
                   [GPU_STAGE_FRAGMENT] =
                       key_get(key, KEY_FLAT) ? programs->flat_fragment : programs->smooth_fragment},
        .layout = {.texture_slots = key->texture_slots,
                   .storage_buffers = key_storage_buffers(key),
                   .uniform_bytes = {[SET_OBJECTS] = MAX_OBJECTS * sizeof(Object),
                                     [SET_VERTEX] = sizeof(VertexBlock),
                                     [SET_FRAGMENT] = sizeof(FragmentBlock)},
                   .reads_destination = key_get(key, KEY_LOGIC_OP),
                   .signed_depth = key_get(key, KEY_SIGNED_DEPTH)},
        .constants = key->words,
        .constant_count = KEY_WORDS,
        .stand_in = stand_in,
        .first_pushed = KEY_BAKED_WORDS,
        .name = is_named ? name : NULL,
    };
    return gpu_program_create(programs->gpu, &desc);
}

static GpuProgram *create_program(const FixedPrograms *programs, const ShaderKey *key)
{
    const ShaderKey general = key_generalise(key);
    GpuProgram *stand_in = create_variant(programs, &general, NULL);
    GpuProgram *program = stand_in ? create_variant(programs, key, stand_in) : NULL;
    gpu_program_unref(stand_in);
    return program;
}

static void destroy_entry(Entry *entry)
{
    if (entry)
        gpu_program_unref(entry->program);
    free(entry);
}

COLD static GpuProgram *add(FixedPrograms *programs, const ShaderKey *key)
{
    const uint64_t hash = hash_bytes(key, sizeof *key);
    if (programs->table.count >= MOST_PROGRAMS)
        fixed_programs_release(programs);
    destroy_entry(table_remove(&programs->table, hash)); /* of another key with that hash */

    Entry *entry = malloc(sizeof *entry);
    if (!entry)
        return NULL;
    *entry = (Entry){.key = *key, .program = create_program(programs, key)};
    if (entry->program && table_set(&programs->table, hash, entry))
        return entry->program;
    destroy_entry(entry);
    return NULL;
}

static Entry *find(const FixedPrograms *programs, const ShaderKey *key)
{
    Entry *entry = table_find(&programs->table, hash_bytes(key, sizeof *key));
    return entry && !memcmp(&entry->key, key, sizeof *key) ? entry : NULL;
}

GpuProgram *fixed_program(FixedPrograms *programs, const ShaderKey *key)
{
    const Entry *entry = find(programs, key);
    return entry ? entry->program : add(programs, key);
}

bool fixed_program_pays(FixedPrograms *programs, const ShaderKey *key, const ShaderKey *other,
                        uint32_t extra_draws)
{
    enum { MANY_DRAWS = 31 }; /* at once, which suggests that many more will come */
    const uint32_t cost = gpu_caps(programs->gpu)->draws_per_build;
    if (find(programs, key))
        return true;
    Entry *entry = find(programs, other);
    if (!entry)
        return extra_draws >= MIN(cost, MANY_DRAWS);
    entry->extra_draws += extra_draws;
    return entry->extra_draws >= cost;
}

bool fixed_programs_init(FixedPrograms *programs, Gpu *gpu)
{
    *programs = (FixedPrograms){
        .gpu = gpu,
        .vertex = gpu_module(gpu, fixed_vertex_spirv, sizeof fixed_vertex_spirv),
        .clipping_vertex = gpu_module(gpu, fixed_vertex_clipping_spirv, sizeof fixed_vertex_clipping_spirv),
        .expanding_vertex = gpu_module(gpu, expand_vertex_spirv, sizeof expand_vertex_spirv),
        .smooth_fragment = gpu_module(gpu, fixed_fragment_spirv, sizeof fixed_fragment_spirv),
        .flat_fragment = gpu_module(gpu, fixed_fragment_flat_spirv, sizeof fixed_fragment_flat_spirv),
    };
    return programs->vertex && programs->clipping_vertex && programs->expanding_vertex &&
           programs->smooth_fragment && programs->flat_fragment;
}

void fixed_programs_release(FixedPrograms *programs)
{
    uint32_t cursor = 0;
    for (const TableEntry *slot; (slot = table_next(&programs->table, &cursor));)
        destroy_entry(slot->value);
    table_free(&programs->table);
}
