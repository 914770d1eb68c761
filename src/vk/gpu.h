/* The back end's interface. It names no Vulkan type and no GL enum, and knows nothing of what a program does.
 *
 * A process has one Gpu. Commands go through a GpuRecorder, of which each context has its own, and whatever
 * touches an image or a buffer takes effect after all earlier commands on it, from whichever recorder. All
 * calls are thread-safe, but a GpuRecorder, GpuRing, GpuQuery or GpuState has one user at a time. Memory is
 * consumed before a call returns.
 *
 * A call marked "Blocks" may wait for the device, the display or a pipeline's build, so its caller holds no
 * lock. The others never wait.
 *
 * A call that returns false or NULL has run out of memory or lost the device; gpu_is_lost tells which. Should
 * a recorder's earlier commands be lost, its next call says so.
 *
 * Buffers and images are counted references. One may be dropped at any time: the back end keeps what
 * recorded commands still need. Row 0 of an image is GL's bottom row. */
#pragma once

#include "shaders/interface.h"
#include "vk/keys.h"

typedef struct Gpu Gpu;
typedef struct GpuBuffer GpuBuffer;
typedef struct GpuImage GpuImage;
typedef struct GpuModule GpuModule;
typedef struct GpuProgram GpuProgram;
typedef struct GpuQuery GpuQuery;
typedef struct GpuRecorder GpuRecorder;
typedef struct GpuSurface GpuSurface;

/* Device */

/* What the device does by itself. The layers above emulate the rest. */
typedef struct GpuCaps {
    char name[256];
    bool labels;              /* a tool listens to names and markers */
    bool provoking_last;      /* flat shading takes a primitive's last vertex; otherwise its first */
    bool exact_lines;         /* lines are rasterised as GL's are, up to max_line_width */
    bool nudges_lines;        /* but only once they are moved off the pixels' centres */
    bool outlines, stipples;  /* it has TOPOLOGY_OUTLINES; TOPOLOGY_STIPPLED_STRIPS */
    bool depth_clamp;         /* RasterKey.depth_clamp works */
    bool clip_distances;      /* a program may write eight */
    bool signed_depth;        /* a program may have signed_depth, which spares depth a rounding */
    bool slow_clears;         /* a draw is cheaper than clearing a rectangle in mid-pass */
    uint32_t draws_per_build; /* how many draws take as long as a program waits for a new pipeline */
    bool logic_op;            /* RasterKey.logic_op works; otherwise a program must read the destination */
    bool exact_counts;        /* occlusion queries count samples; otherwise any non-zero number may come */
    bool s3tc;                /* the GPU_FORMAT_BC* formats work */
    bool filters_depth;       /* depth images can be sampled with linear filters, not only compared */
    bool depth_is_float;      /* GPU_FORMAT_DEPTH_STENCIL holds floats */
    float max_line_width, max_point_size;
    float max_anisotropy; /* 1 without the feature */
    float max_lod_bias;
    uint32_t max_size_2d, max_size_3d, max_size_cube, max_target_size, max_viewport_size;
    uint32_t max_image_bytes; /* of a first level */
    uint32_t max_image_slots; /* how many of a GpuState's textures one draw may use */
    uint32_t max_index;
    uint32_t max_storage_bytes; /* of a buffer that a program reads */
    uint32_t max_vertex_stride, max_vertex_offset;
    uint32_t vertex_formats; /* a bit for each VertexFormat that it fetches */
    uint32_t sample_counts;  /* a bit for each count, at that count's value */
    uint32_t subpixel_bits;
    uint32_t uniform_alignment;
} GpuCaps;

static inline uint32_t gpu_most_samples(const GpuCaps *caps)
{
    return BIT(31 - __builtin_clz(caps->sample_counts | 1));
}

/* Totals since the device was opened, but for the sizes. */
typedef struct GpuCounters {
    uint64_t draws, pipeline_binds, passes, submissions, pipelines_built;
    uint64_t pipelines, memory_bytes;
} GpuCounters;

/* Opens the device, or shares the open one. When there is none, logs one line with the cause and the cure. */
Gpu *gpu_acquire(void);

/* Lists the devices, the one chosen and what it leaves to us, a line at a time. */
void gpu_describe(Gpu *gpu, void (*line)(const char *text));

/* Says that this thread draws from now on, or with NULL that it does not. Exit handlers can use the device
 * unless another thread draws. */
void gpu_note_thread(Gpu *gpu);

/* The last release closes the device. Blocks. */
void gpu_release(Gpu *gpu);

const GpuCaps *gpu_caps(const Gpu *gpu);
GpuCounters gpu_counters(Gpu *gpu);
bool gpu_is_lost(const Gpu *gpu);

/* Whether calls fail only because the process is exiting. That is no error, and no loss. */
bool gpu_is_abandoned(const Gpu *gpu);

/* Why a call has failed, to start a message with. */
static inline const char *gpu_failure(const Gpu *gpu)
{
    return gpu_is_lost(gpu) ? "the device is lost" : "out of memory";
}

/* Writes the pipeline cache now, for a process that may be killed. Exiting and closing do it too. Blocks. */
void gpu_save_pipelines(Gpu *gpu);

/* Recorders */

GpuRecorder *gpu_recorder_create(Gpu *gpu);

/* Its commands still take effect. Accepts NULL. */
void gpu_recorder_destroy(GpuRecorder *recorder);

/* Waits if too many of the recorder's commands are in flight. Every call that blocks does this as well; a run
 * of those that do not needs it now and then. Blocks. */
MUST_CHECK bool gpu_throttle(GpuRecorder *recorder);

/* Hands the recorder's commands to the device. Blocks. */
MUST_CHECK bool gpu_submit(GpuRecorder *recorder);

/* Waits until the recorder's commands are done. Blocks. */
MUST_CHECK bool gpu_finish(GpuRecorder *recorder);

/* Buffers */

/* A vertex, index and storage buffer on the device, whose contents are undefined. `size` is not zero. */
GpuBuffer *gpu_buffer_create(Gpu *gpu, size_t size);
GpuBuffer *gpu_buffer_ref(GpuBuffer *buffer);
void gpu_buffer_unref(GpuBuffer *buffer); /* accepts NULL */

typedef enum GpuOutcome { GPU_FAILED, GPU_NOT_YET, GPU_DONE } GpuOutcome;

/* Earlier draws keep seeing the old bytes. While an open render pass reads the buffer, that would take the
 * pass's end, so nothing is written and the answer is GPU_NOT_YET. */
MUST_CHECK GpuOutcome gpu_buffer_write(GpuRecorder *recorder, GpuBuffer *buffer, size_t offset, size_t size,
                                       const void *data);

typedef struct GpuSpan {
    GpuBuffer *buffer;
    size_t offset;
} GpuSpan;

typedef enum GpuRingKind { GPU_RING_GEOMETRY, GPU_RING_UNIFORM } GpuRingKind;

/* Mapped memory that draws read in place. The user writes at `cursor` and moves it on, and never rewrites
 * bytes that a draw has been given. They stay usable by further draws until the ring advances. Reading them
 * is slow. Zeroed, with `kind` set, a ring is empty. */
typedef struct GpuRing {
    GpuRingKind kind;
    GpuBuffer *chunk;
    uint8_t *base, *cursor, *end;
} GpuRing;

/* Moves to a fresh chunk with at least `size` bytes free. Sixteen bytes past `end` may be written too, and
 * are never read. */
MUST_CHECK bool gpu_ring_advance(Gpu *gpu, GpuRing *ring, size_t size);
void gpu_ring_release(GpuRing *ring);

static inline size_t gpu_ring_room(const GpuRing *ring)
{
    return (uintptr_t)ring->end - (uintptr_t)ring->cursor;
}

static inline GpuSpan gpu_ring_span(const GpuRing *ring, const uint8_t *bytes)
{
    return (GpuSpan){.buffer = ring->chunk, .offset = (uintptr_t)bytes - (uintptr_t)ring->base};
}

/* Images */

typedef enum GpuFormat {
    GPU_FORMAT_RGBA8,
    GPU_FORMAT_RGBA32F, /* not filtered or blended */
    GPU_FORMAT_R32F,    /* not filtered or blended */
    GPU_FORMAT_R16F,
    GPU_FORMAT_BC1_RGB,
    GPU_FORMAT_BC1_RGBA,
    GPU_FORMAT_BC2,
    GPU_FORMAT_BC3,
    GPU_FORMAT_DEPTH16,
    GPU_FORMAT_DEPTH_STENCIL, /* at least 24 and 8 bits */
} GpuFormat;

typedef enum GpuImageType { GPU_IMAGE_2D, GPU_IMAGE_3D, GPU_IMAGE_CUBE } GpuImageType;

/* In host memory, colour has its format's own layout, depth is a float and stencil is a byte. */
typedef enum GpuAspect { GPU_ASPECT_COLOR = 1, GPU_ASPECT_DEPTH = 2, GPU_ASPECT_STENCIL = 4 } GpuAspect;

typedef struct GpuImageDesc {
    GpuFormat format;
    GpuImageType type;
    uint32_t width, height, depth; /* depth is 1 unless the image is 3D */
    uint32_t levels, samples;
} GpuImageDesc;

/* One level's face or slice. */
typedef struct GpuPlane {
    GpuImage *image;
    uint32_t level, layer;
} GpuPlane;

/* Part of one level: a rectangle in `layers` faces or slices, from the plane's on. It lies within the image.
 */
typedef struct GpuRegion {
    GpuPlane plane;
    Rect rect;
    uint32_t layers;
} GpuRegion;

/* Bytes from row to row (of blocks, when compressed) and from layer to layer in host memory. */
typedef struct GpuPitch {
    size_t row, layer;
} GpuPitch;

/* The image reads as zeroes until it is written. Uncompressed ones can be drawn to. */
GpuImage *gpu_image_create(Gpu *gpu, const GpuImageDesc *desc);
GpuImage *gpu_image_ref(GpuImage *image);
void gpu_image_unref(GpuImage *image); /* accepts NULL */
const GpuImageDesc *gpu_image_desc(const GpuImage *image);

/* One 2D plane with one level. */
static inline GpuImageDesc gpu_plane_desc(GpuFormat format, uint32_t width, uint32_t height, uint32_t samples)
{
    return (GpuImageDesc){
        .format = format, .width = width, .height = height, .depth = 1, .levels = 1, .samples = samples};
}

/* Replaces `*image`, which may be NULL, by a new one unless it has that description. */
MUST_CHECK bool gpu_image_reshape(Gpu *gpu, GpuImage **image, GpuImageDesc desc);

/* All of an image's first plane. */
GpuRegion gpu_image_whole(GpuImage *image);

/* Writes one aspect of a single-sampled image. Earlier draws keep seeing the old texels. */
MUST_CHECK bool gpu_image_write(GpuRecorder *recorder, const GpuRegion *to, GpuAspect aspect,
                                const void *data, GpuPitch pitch);

/* Reads one aspect. Multisampled colour is resolved; depth and stencil give sample 0. Blocks. */
MUST_CHECK bool gpu_image_read(GpuRecorder *recorder, const GpuRegion *from, GpuAspect aspect, void *data,
                               GpuPitch pitch);

/* Copies all aspects to (x, y) of a plane of the same format and sample count, or resolves multisampled
 * colour to a single-sampled plane. The two may overlap. Blocks if the destination is multisampled. */
MUST_CHECK bool gpu_image_copy(GpuRecorder *recorder, const GpuPlane *to, int32_t x, int32_t y,
                               const GpuRegion *from);

/* A pixel's centre p within the rectangle gets what the source has at p * scale + offset, which lies within
 * it. The two have the same kind of format. Multisampled colour is resolved; depth and stencil give sample 0.
 */
typedef struct GpuBlit {
    GpuPlane from, to;
    uint32_t aspects; /* GpuAspect bits */
    Rect rect;
    float scale[2], offset[2];
    bool linear; /* colour is filtered */
    bool opaque; /* alpha becomes one */
} GpuBlit;

/* Blocks. */
MUST_CHECK bool gpu_image_blit(GpuRecorder *recorder, const GpuBlit *blit);

/* Gives `front` the picture of `back`, which keeps it too. They are colour planes of one description. Nothing
 * is copied, unless `back` is drawn over and must be stored before the next swap. Multisampled, they may both
 * keep only each pixel's mean. */
MUST_CHECK bool gpu_image_swap(GpuRecorder *recorder, GpuImage *front, GpuImage *back);

/* Declares that nothing will read the present contents, so that a tiler need not store them. */
void gpu_image_discard(GpuImage *image);

/* Filters RGBA8 levels `base` + 1 to `last` down from `base`: in one face of a cube, otherwise whole. */
MUST_CHECK bool gpu_image_generate_levels(GpuRecorder *recorder, GpuImage *image, uint32_t face,
                                          uint32_t base, uint32_t last);

/* Texel by texel, to = bias + the sum of factor * source. Sources are 2D planes of colour, or of depth, which
 * reads as red. One term may have no image, and a source may be the destination. */
typedef struct GpuSum {
    GpuPlane to; /* single-sampled colour */
    Rect rect;
    Vec4 bias;
    struct GpuTerm {
        GpuPlane plane;
        int32_t x, y; /* the texel that goes to the rectangle's corner */
        Vec4 factor;
    } terms[2];
    /* The whole of the first term is cut into as many blocks as there are texels, and each is summed. */
    bool in_blocks;
} GpuSum;

/* Blocks. */
MUST_CHECK bool gpu_image_sum(GpuRecorder *recorder, const GpuSum *sum);

/* Programs */

/* The SPIR-V outlives the device, and so does the module's use. */
const GpuModule *gpu_module(Gpu *gpu, const uint32_t *spirv, size_t size);

typedef enum GpuStage { GPU_STAGE_VERTEX, GPU_STAGE_FRAGMENT, GPU_STAGE_COUNT } GpuStage;

/* What a program reads, in the sets of shaders/interface.h. Compared as bytes. */
typedef struct GpuProgramLayout {
    uint32_t texture_slots;               /* a bit for each */
    uint32_t storage_buffers;             /* how many, from the first on */
    uint16_t uniform_bytes[UNIFORM_SETS]; /* zero for a set that it does not use */
    bool reads_destination;               /* each primitive sees what those before it drew */
    bool signed_depth;                    /* its clip z runs from -w; otherwise from 0 */
} GpuProgramLayout;

enum { GPU_MAX_CONSTANTS = 31 };

typedef struct GpuProgramDesc {
    const GpuModule *stages[GPU_STAGE_COUNT];
    GpuProgramLayout layout;
    const uint32_t *constants; /* of both stages' specialisation, by number */
    uint32_t constant_count;

    /* A program that draws the same when this one's constants, from `first_pushed` on, are its push
     * constants. It draws while this one's pipeline is being built. May be NULL. */
    GpuProgram *stand_in;
    uint32_t first_pushed;

    const char *name; /* for debuggers and the log; may be NULL */
} GpuProgramDesc;

/* Equal descriptions give one program, whose pipelines all recorders share. */
GpuProgram *gpu_program_create(Gpu *gpu, const GpuProgramDesc *desc);
void gpu_program_unref(GpuProgram *program); /* accepts NULL */

/* Drawing */

typedef enum GpuWrap { GPU_WRAP_REPEAT, GPU_WRAP_MIRROR, GPU_WRAP_EDGE, GPU_WRAP_BORDER } GpuWrap;
typedef enum GpuMipmap { GPU_MIPMAP_NONE, GPU_MIPMAP_NEAREST, GPU_MIPMAP_LINEAR } GpuMipmap;

/* Compared as bytes. Zeroed, it is a nearest lookup. */
typedef struct GpuSampler {
    bool linear_min, linear_mag;
    uint8_t mipmap;  /* GpuMipmap */
    uint8_t wrap[3]; /* GpuWrap */
    bool white_border;
    uint8_t compare;                  /* 0, or 1 + a CompareOp */
    float min_lod, max_lod, lod_bias; /* from the base level */
    float anisotropy;                 /* 0 when off */
} GpuSampler;

typedef enum GpuView {
    GPU_VIEW_WHOLE,   /* colour or depth, with the image's own type */
    GPU_VIEW_PLANE,   /* colour or depth of one face, as 2D */
    GPU_VIEW_STENCIL, /* likewise */
} GpuView;

typedef struct GpuTexture {
    GpuImage *image;
    uint8_t base_level, level_count;
    uint8_t view, face; /* a GpuView, and for a plane its face */
    GpuSampler sampler;
} GpuTexture;

/* The attachments have one sample count and are at least `width` by `height`. */
typedef struct GpuTarget {
    GpuPlane colors[2]; /* both get the same fragments */
    GpuPlane depth;     /* and stencil; may have no image */
    uint32_t color_count;
    uint32_t width, height;
    uint32_t samples;
} GpuTarget;

static inline Rect target_rect(const GpuTarget *target)
{
    return (Rect){.width = (int32_t)target->width, .height = (int32_t)target->height};
}

typedef struct GpuStencil {
    uint8_t reference, compare_mask, write_mask, padding;
} GpuStencil;

/* Compared as bytes. The viewport may reach beyond the target; the scissor does not. */
typedef struct GpuDynamic {
    Rect viewport, scissor;
    float depth_near, depth_far;
    float line_width;
    uint16_t stipple_factor, stipple_pattern;
    float depth_bias_factor, depth_bias_units; /* as glPolygonOffset takes them */
    Vec4 blend_color;
    GpuStencil stencil[2]; /* front and back */
} GpuDynamic;

typedef enum GpuChange {
    GPU_CHANGED_PIPELINE = 1, /* the program, the vertex layout or the raster key */
    GPU_CHANGED_TARGET = 2,
    GPU_CHANGED_DYNAMIC = 4,
    GPU_CHANGED_TEXTURES = 8, /* or the storage buffers */
    GPU_CHANGED_ALL = 15,
} GpuChange;

/* What draws are made with. Its owner keeps the program and images referenced and flags what it changes; a
 * draw clears the flags. An image that is both sampled and drawn to is sampled as it was before the draw. */
typedef struct GpuState {
    uint32_t changed; /* GpuChange bits; all of them in a new state */
    GpuProgram *program;
    VertexLayout vertex;
    RasterKey raster;
    const void *pushed; /* push constants, for a program with no stand-in; they go with the program */
    uint32_t pushed_bytes;
    GpuTarget target;
    bool one_sample; /* a multisampled target is drawn to as if it were not; goes with the target */
    GpuDynamic dynamic;
    GpuTexture textures[TEXTURE_SLOTS]; /* those in the program's layout count */
    GpuBuffer
        *buffers[STORAGE_BUFFERS]; /* likewise; not those of uniform rings; need no reference between draws */
    GpuSpan uniforms[UNIFORM_SETS]; /* by set, in uniform rings; need no flag */
    GpuQuery *query;                /* counts the draw's samples, or NULL; needs no flag */
} GpuState;

/* The right and top are not included. */
typedef struct PixelBounds {
    uint16_t left, bottom, right, top;
} PixelBounds;

typedef struct GpuDraw {
    GpuSpan vertices[MAX_VERTEX_BINDINGS];
    GpuSpan indices;
    uint32_t index_size;   /* 2 or 4, or 0 without indices */
    uint32_t count;        /* of indices or vertices: whole primitives */
    uint32_t instances;    /* one, if the program reads the destination */
    uint32_t first_vertex; /* without indices */
    PixelBounds bounds; /* all that it can touch, or zero; draws whose bounds do not meet may change places */
    bool replaces_color; /* it writes every pixel of the target, whatever was there */
    const char *label;   /* NULL unless caps.labels */
} GpuDraw;

/* Blocks. */
MUST_CHECK bool gpu_draw(GpuRecorder *recorder, GpuState *state, const GpuDraw *draw);

typedef struct GpuClear {
    uint32_t aspects; /* GpuAspect bits; each is cleared in all its bits */
    Rect rect;        /* within the target */
    Vec4 color;
    float depth;
    uint8_t stencil;
    bool one_sample; /* as in the GpuState of the draws that are likely to follow */
} GpuClear;

/* Blocks. */
MUST_CHECK bool gpu_clear(GpuRecorder *recorder, const GpuTarget *target, const GpuClear *clear);

/* Occlusion queries: the sum over all draws that named the query since its last reset. Each is used with one
 * recorder. */

GpuQuery *gpu_query_create(Gpu *gpu);
void gpu_query_destroy(GpuQuery *query);
MUST_CHECK bool gpu_query_reset(GpuRecorder *recorder, GpuQuery *query);

/* Submits what the query needs, and waits if asked to. After a failure the count holds what could be read.
 * Blocks. */
MUST_CHECK GpuOutcome gpu_query_result(GpuRecorder *recorder, GpuQuery *query, bool wait, uint64_t *samples);

/* Presenting */

typedef enum GpuWindowSystem { GPU_WINDOW_XCB, GPU_WINDOW_WAYLAND, GPU_WINDOW_ANDROID } GpuWindowSystem;

/* A picture in the host's memory. Each pixel is four bytes: red, green, blue and alpha. */
typedef struct GpuPixels {
    const uint8_t *top_row;
    ptrdiff_t pitch;
    uint32_t width, height;
    bool blue_first; /* red and blue have changed places */
} GpuPixels;

/* A way into a window other than Vulkan's: for where that fails, and for a driver on the CPU, which is faster
 * with it. */
typedef struct GpuHostWindow {
    /* Called on any thread, one at a time. False when out of memory. */
    bool (*put)(struct GpuHostWindow *window, const GpuPixels *pixels);
    bool is_only_way; /* drivers mishandle such a window, whatever they say */
} GpuHostWindow;

typedef struct GpuWindow {
    GpuWindowSystem system;
    void *display;       /* xcb_connection_t or wl_display */
    uintptr_t window;    /* xcb_window_t, wl_surface or ANativeWindow */
    GpuHostWindow *host; /* or NULL; a window that has one gives its size by other means */
} GpuWindow;

GpuSurface *gpu_surface_create(Gpu *gpu, const GpuWindow *window);

/* Shows the last frame; afterwards the window and its display are no longer used. Blocks. */
void gpu_surface_destroy(GpuSurface *surface);

/* The window's size as the program should see it, whatever its rotation. False when the window has no size
 * of its own, as on Wayland, or is gone. */
bool gpu_surface_size(GpuSurface *surface, uint32_t *width, uint32_t *height);

typedef enum GpuVsync {
    GPU_VSYNC_OFF,
    GPU_VSYNC_ON,
    GPU_VSYNC_UNLESS_LATE, /* where the display allows it */
} GpuVsync;

typedef struct GpuFrame {
    GpuImage *image;   /* RGBA8; it is shown upright, resolved and rotated as the surface needs */
    GpuImage *overlay; /* blended over its top left corner; may be NULL */
    GpuVsync vsync;
    bool coalesce; /* more may follow at once, so only one is shown for each refresh, and the last */
} GpuFrame;

/* An outdated or lost surface is rebuilt. A frame that the window cannot take in good time is shown as soon
 * as it can, as its image then is, unless another has come. But on Wayland a frame is committed within this
 * call or not at all. Blocks. */
MUST_CHECK bool gpu_present(GpuSurface *surface, const GpuFrame *frame);

/* Waits until the last frame has reached the window system. False if the window has refused it once more.
 * Blocks. */
bool gpu_surface_wait(GpuSurface *surface);

/* Debugging. Call the first five only when caps.labels is set. */

void gpu_buffer_name(GpuBuffer *buffer, const char *name);
void gpu_image_name(GpuImage *image, const char *name);
void gpu_marker_insert(GpuRecorder *recorder, const char *text);
void gpu_marker_push(GpuRecorder *recorder, const char *text);
void gpu_marker_pop(GpuRecorder *recorder);

/* Whether RenderDoc is in the process. The other two do nothing without it. */
bool gpu_capture_is_possible(Gpu *gpu);

/* `stem` is the file's name without its ending, or NULL for RenderDoc's choice. Blocks. */
void gpu_capture_begin(Gpu *gpu, const char *stem);

/* Gives the name of the file written. Blocks. */
MUST_CHECK bool gpu_capture_end(Gpu *gpu, char *path, size_t size);
