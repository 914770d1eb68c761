/* The way from GL state and vertices to the back end's draws.
 *
 * Validation turns dirty GL state into Derived state, and draws nothing. A source of vertices then asks for a
 * batch with its Feed. The open batch ends only if what they make together differs from what it already has.
 */
#pragma once

#include "ffp/ffp.h"
#include "geometry/aggregate.h"
#include "geometry/primitive.h"
#include "gl/draw/bounds.h"
#include "gl/draw/screen.h"
#include "gl/framebuffer/framebuffer.h"

/* The parts of a batch's state that may no longer agree with the derived state. */
typedef enum Stale {
    STALE_KEY = 1,
    STALE_VERTEX_BLOCK = 2,
    STALE_FRAGMENT_BLOCK = 4,
    STALE_TEXTURES = 8,
    STALE_TARGET = 16,
    STALE_DYNAMIC = 32,
    STALE_ALL = 63,
} Stale;

typedef struct Derived {
    uint32_t stale;             /* Stale bits */
    const DrawBuffers *buffers; /* NULL when there are none */
    bool visible;               /* there are buffers, and the scissor leaves some of them */
    uint32_t software;          /* a bit for each Topology that takes the CPU's way */
    uint32_t enabled_units;     /* a bit for each that has a target enabled */
    uint32_t units;             /* a bit for each that applies a texture */
    VertexNeeds needs;
    ShaderKey shader;
    RasterKey raster;
    GpuDynamic dynamic;
    VertexBlock vertex;
    FragmentBlock fragment;
    TextureTraits traits[MAX_TEXTURE_UNITS];
    GpuTexture textures[MAX_TEXTURE_UNITS]; /* counted references */
} Derived;

/* How vertices reach the shader. Compared as bytes. */
typedef struct Feed {
    VertexLayout layout;
    uint8_t topology;     /* Topology */
    uint8_t projective;   /* a bit for each unit whose q may differ from 1 */
    uint8_t normal_bytes; /* KEY_NORMAL_BYTES */
    bool screen_space;
    ScreenMode screen; /* in screen space */
} Feed;

/* Where the vertices and indices drawn with one Object begin. */
typedef struct ObjectRun {
    uint32_t vertex, index;
} ObjectRun;

typedef struct ShortList {
    GLenum mode;
    uint32_t vertex_count, length;
    uint16_t indices[8];
} ShortList;

/* Draws that differ in nothing but their Object: either streamed vertices, or instances of one resident mesh.
 */
typedef struct Batch {
    GpuState state;  /* its images are counted references */
    PipelineKey key; /* state.key adds how objects are indexed */
    Feed feed;
    GpuImage *pixels;                 /* for SLOT_PIXELS in the next screen-space batch */
    size_t block_sizes[UNIFORM_SETS]; /* how much of each block below the shader has been given */
    VertexBlock vertex;
    FragmentBlock fragment;

    GpuDraw draw; /* nothing is open while its count is zero */
    bool resident;
    /* It ends in a primitive of immediate mode and is too large for bounds, and nothing has been validated or
     * prepared since. Unless state is dirty, another of that topology may simply follow. */
    bool continuable;
    uint32_t object_count; /* the last is the present one; at least one once anything has been drawn */
    bool object_used;      /* by the open batch */
    ObjectRun runs[MAX_OBJECTS];
    Mat4 transforms[2]; /* the modelview-projections of the present object and the one before */
    bool latest;        /* which is the present one's */
    Vec4 positions[MOST_BOUNDED_VERTICES]; /* of the first vertices, since mapped memory is slow to read */
    uint32_t position_count;
    ShortList recent; /* the indices of the last short run of vertices */
    const char *call; /* for labels */
    GLuint list;
    uint32_t call_count;

    GpuRing vertices[MAX_VERTEX_BINDINGS], indices, object_indices, uniforms[UNIFORM_SETS];
} Batch;

typedef enum Sink { SINK_NOWHERE, SINK_BATCH, SINK_SOFTWARE } Sink;

/* The primitive between glBegin and glEnd. A vertex is its position and then each attribute, all Vec4. */
typedef struct Immediate {
    Vec4 *start, *cursor, *limit; /* a vertex fits while the cursor is below the limit */
    uint32_t vertex_size;
    uint32_t vertex_count;
    bool bounded;                          /* the batch may be small enough to want the positions */
    Vec4 positions[MOST_BOUNDED_VERTICES]; /* the latest, in a ring */
    const Vec4 *sources[ATTRIB_COUNT];     /* the current values that follow a position, then NULL */
    uint32_t attrib_mask;
    GLenum mode;
    Sink sink;
    Feed feed;
    Bytes scratch, materials, elements;
} Immediate;

/* The enabled arrays, ready to be read. */
typedef struct Fetcher {
    bool valid;
    VertexArrays arrays;
    ArrayHome homes[ATTRIB_COUNT];
    uint32_t buffered; /* a bit for each array in a buffer object */
    uint64_t revisions[ATTRIB_COUNT];
    int64_t first, end; /* the elements that lie within those buffers */

    uint32_t planned_for; /* the attributes needed, or zero */
    FetchPlan plan;
    Feed feed;

    struct KnownRange {
        uint64_t revision;
        Elements elements;
        ElementRange range;
    } ranges[256];
    Bytes gathered;
} Fetcher;

typedef struct Drawing {
    uint32_t
        changed_attribs; /* a bit for each current value set since the batch last took it as a constant */
    uint32_t projective; /* a bit for each unit that has ever been given a q other than 1 */
    Immediate immediate;
    Derived derived;
    Batch batch;
    Fetcher fetcher;
    struct MeshFeed {
        uint64_t format; /* of the mesh, with the attributes needed */
        Feed feed;
    } mesh;
    Feed screen;
} Drawing;

void drawing_init(GlContext *ctx);
void drawing_release(GlContext *ctx);

/* Call after changing the current values from outside. */
void drawing_note_current(GlContext *ctx);

/* Hands the open batch to the back end. Call it before any other use of the back end that must come after
 * the draws so far: changing or reading an image that they may use, clearing, submitting. */
void gl_flush_batch(GlContext *ctx);

/* Whether the open batch samples or draws to an image. If not, changing the image needs no flush. */
bool gl_batch_uses_image(const GlContext *ctx, const GpuImage *image);
