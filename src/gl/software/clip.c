/* Clipping (section 2.12). */
#include "gl/software/pipeline.h"

static void interpolate(const SoftwarePipeline *pipeline, SoftVertex *out, const SoftVertex *a,
                        const SoftVertex *b, float t)
{
    out->clip = vec4_mix(a->clip, b->clip, t);
    out->eye = vec4_mix(a->eye, b->eye, t);
    if (!pipeline->shaded)
        return;
    out->fog = a->fog + (b->fog - a->fog) * t;
    for (unsigned face = FACE_FRONT; face <= FACE_BACK; face++)
        out->shades[face] = (Shade){vec4_mix(a->shades[face].color, b->shades[face].color, t),
                                    vec4_mix(a->shades[face].secondary, b->shades[face].secondary, t)};
    for (uint32_t units = pipeline->units; units;) {
        const unsigned unit = take_bit(&units);
        out->texcoords[unit] = vec4_mix(a->texcoords[unit], b->texcoords[unit], t);
    }
}

bool clip_line(const SoftwarePipeline *pipeline, const SoftVertex *ends[2], SoftVertex made[2])
{
    const SoftVertex *a = ends[0], *b = ends[1];
    if (a->outside & b->outside)
        return false;
    float enter = 0, leave = 1;
    for (uint32_t rest = a->outside | b->outside; rest;) {
        const unsigned plane = take_bit(&rest);
        const float from = plane_distance(pipeline, a, plane),
                    t = from / (from - plane_distance(pipeline, b, plane));
        if (a->outside & BIT(plane))
            enter = MAX(enter, t);
        else
            leave = MIN(leave, t);
    }
    if (!(enter <= leave))
        return false;
    for (unsigned i = 0; i < 2; i++) {
        if (ends[i]->outside) {
            interpolate(pipeline, &made[i], a, b, i ? leave : enter);
            ends[i] = &made[i];
        }
    }
    return true;
}

uint32_t clip_polygon(const SoftwarePipeline *pipeline, uint32_t crossed, const SoftVertex **lists[2],
                      uint32_t count, SoftVertex *made)
{
    const SoftVertex *const made_end = made + MAX_CLIPPED_VERTICES;
    while (crossed && count >= 3) {
        const unsigned plane = take_bit(&crossed);
        const SoftVertex **in = lists[0], **out = lists[1];
        uint32_t kept = 0;
        for (uint32_t i = 0; i < count; i++) {
            const SoftVertex *a = in[i], *b = in[(i + 1) % count];
            const float from = plane_distance(pipeline, a, plane), to = plane_distance(pipeline, b, plane);
            if (from >= 0)
                out[kept++] = a;
            if ((from >= 0) == (to >= 0))
                continue;
            if (made == made_end)
                return 0; /* only a polygon that is not convex can come to this */

            /* Always from the inside out, so that neighbours agree. */
            if (from >= 0)
                interpolate(pipeline, made, a, b, from / (from - to));
            else
                interpolate(pipeline, made, b, a, to / (to - from));
            made->edge = from >= 0 || a->edge; /* an edge made along a plane is a boundary */
            out[kept++] = made++;
        }
        lists[0] = out;
        lists[1] = in;
        count = kept;
    }
    return count;
}
