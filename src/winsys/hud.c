#include "winsys/hud.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "util/os.h"

enum {
    WIDTH = 168,
    HEIGHT = 104,
    MARGIN = 4,
    SAMPLES = WIDTH - 2 * MARGIN,
    GRAPH_HEIGHT = 40,
    SCALE = 2,
    AVERAGED = 16
};

struct Hud {
    GpuImage *image;
    uint64_t last_time, last_draws, frames;
    float milliseconds[SAMPLES];
    uint8_t pixels[HEIGHT][WIDTH][4];
};

typedef struct Color {
    uint8_t v[4];
} Color;

static void fill(Hud *hud, Rect rect, Color color)
{
    rect = rect_intersect(rect, (Rect){0, 0, WIDTH, HEIGHT});
    for (int32_t y = rect.y; y < rect.y + rect.height; y++)
        for (int32_t x = rect.x; x < rect.x + rect.width; x++)
            memcpy(hud->pixels[y][x], color.v, sizeof color);
}

/* Three by five: an octal digit for each row, top first. */
static unsigned glyph_of(char character)
{
    static const char characters[] = "0123456789.ABDEFILMNPRSW";
    static const uint16_t glyphs[] = {075557, 026227, 071747, 071717, 055711, 074717, 074757, 071111,
                                      075757, 075717, 000002, 025755, 065656, 065556, 074647, 074644,
                                      072227, 044447, 057755, 065555, 065644, 065655, 034216, 055775};
    const char *found = strchr(characters, character);
    return found ? glyphs[found - characters] : 0;
}

static void write_line(Hud *hud, int line, const char *text)
{
    const int top = HEIGHT - MARGIN - line * 7 * SCALE;
    for (int left = MARGIN; *text; text++, left += 4 * SCALE)
        for (int bit = 0; bit < 15; bit++)
            if (glyph_of(*text) >> (14 - bit) & 1)
                fill(hud, (Rect){left + bit % 3 * SCALE, top - (bit / 3 + 1) * SCALE, SCALE, SCALE},
                     (Color){{255, 255, 255, 255}});
}

static void paint(Hud *hud, const GpuCounters *counters)
{
    fill(hud, (Rect){0, 0, WIDTH, HEIGHT}, (Color){{0, 0, 0, 176}});
    float recent = 0;
    for (int i = 0; i < SAMPLES; i++) {
        const float time = hud->milliseconds[(hud->frames + (uint64_t)i) % SAMPLES];
        recent += i >= SAMPLES - AVERAGED ? time / (float)MIN(hud->frames, AVERAGED) : 0;
        fill(hud, (Rect){MARGIN + i, MARGIN, 1, round_to_int(MIN(time, GRAPH_HEIGHT))},
             time > 17 ? (Color){{255, 160, 48, 255}} : (Color){{96, 224, 96, 255}});
    }

    char text[48];
    snprintf(text, sizeof text, "%.1f MS  %.0f FPS", recent, recent > 0 ? 1000 / recent : 0);
    write_line(hud, 0, text);
    snprintf(text, sizeof text, "%" PRIu64 " DRAWS", counters->draws - hud->last_draws);
    write_line(hud, 1, text);
    snprintf(text, sizeof text, "%" PRIu64 " PIPELINES", counters->pipelines);
    write_line(hud, 2, text);
    snprintf(text, sizeof text, "%.1f MIB", (double)counters->memory_bytes / (1 << 20));
    write_line(hud, 3, text);
}

GpuImage *hud_update(Hud **slot, Gpu *gpu, GpuRecorder *recorder)
{
    if (!*slot)
        *slot = calloc(1, sizeof **slot);
    Hud *hud = *slot;
    if (!hud || !gpu_image_reshape(gpu, &hud->image, gpu_plane_desc(GPU_FORMAT_RGBA8, WIDTH, HEIGHT, 1)))
        return NULL;
    const uint64_t now = time_now();
    const GpuCounters counters = gpu_counters(gpu);
    hud->milliseconds[hud->frames++ % SAMPLES] =
        hud->last_time ? (float)(now - hud->last_time) / MILLISECOND : 0;
    paint(hud, &counters);
    hud->last_time = now;
    hud->last_draws = counters.draws;
    const GpuRegion whole = gpu_image_whole(hud->image);
    const GpuPitch pitch = {.row = sizeof *hud->pixels};
    return gpu_image_write(recorder, &whole, GPU_ASPECT_COLOR, hud->pixels, pitch) ? hud->image : NULL;
}

void hud_destroy(Hud *hud)
{
    if (hud)
        gpu_image_unref(hud->image);
    free(hud);
}
