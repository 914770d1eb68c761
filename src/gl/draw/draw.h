/* The way from GL state and vertices to the back end's draws.
 *
 * Validation turns dirty GL state into Derived state, and draws nothing. A source of vertices then asks for a
 * batch with its InputState. The open batch ends only if what they make together differs from what it already
 * has.
 */
#pragma once

#include "ffp/ffp.h"
#include "geometry/aggregate.h"
#include "geometry/primitive.h"
#include "gl/batch/bounds.h"
#include "gl/draw/assembly.h"
#include "gl/draw/locked.h"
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
    uint32_t stale;                             /* Stale bits */
    const DrawBuffers *buffers;                 /* NULL when there are none */
    bool visible;                               /* there are buffers, and the scissor leaves some of them */
    bool has_two_stencils;                      /* the stencil test tells front from back */
    uint8_t assemblies[TOPOLOGY_TRIANGLES + 1]; /* the best Assembly of each */
    uint32_t enabled_units;                     /* a bit for each that has a target enabled */
    uint32_t units;                             /* a bit for each that applies a texture */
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
typedef struct InputState {
    VertexLayout layout;
    uint8_t topology;       /* Topology */
    uint8_t assembly;       /* Assembly */
    uint8_t material_bytes; /* the SurfaceColors that end each vertex of the only binding; or zero */
    uint8_t carried;        /* TRACK_* bits, four for each face: the material that travels as the colour */
    uint8_t projective;     /* a bit for each unit whose q may differ from 1 */
    uint8_t normal_bytes;   /* KEY_NORMAL_BYTES */
    bool screen_space;
    ScreenMode screen; /* in screen space */
} InputState;

typedef enum DrawPath {
    PATH_NOWHERE,
    PATH_BATCH,
    PATH_SOFTWARE, /* for selection and feedback */
    PATH_HOST,     /* of immediate mode: the primitive is gathered whole, and then goes to the batch */
} DrawPath;

/* The primitive between glBegin and glEnd. A vertex is its position and then each attribute, all Vec4. */
typedef struct Immediate {
    Vec4 *start, *cursor, *limit; /* a vertex fits while the cursor is below the limit */
    uint32_t vertex_size;
    uint32_t vertex_count;
    bool bounded;                          /* the batch may be small enough to want the positions */
    Vec4 positions[MOST_BOUNDED_VERTICES]; /* the latest, in a ring */
    const Vec4 *sources[ATTRIB_COUNT];     /* the current values that follow a position */
    uint32_t attrib_mask;
    GLenum mode;
    DrawPath path;
    InputState input;
    GLenum resumable_mode; /* of the last primitive, if it went to the batch with this input */
    bool had_materials;    /* the last primitive changed them between vertices, so the next one may */
    bool closes;           /* it is the rest of a line loop that was split, and goes back to `first` */
    Vec4 first[ATTRIB_COUNT];
    Bytes scratch, materials, elements;
} Immediate;

/* The enabled arrays, ready to be read. */
typedef struct Fetcher {
    bool valid;
    VertexArrays arrays;
    ArrayHome homes[ATTRIB_COUNT];
    uint32_t buffered;             /* a bit for each array in a buffer object */
    uint64_t stores[ATTRIB_COUNT]; /* of those buffers */
    int64_t first, end;            /* the elements that lie within those buffers */

    uint32_t planned_for; /* the attributes needed, or zero */
    bool for_faces;
    uint32_t on_device; /* those of them that the plan may read in place */
    FetchPlan plan;
    InputState input;

    struct KnownRange {
        uint64_t revision;
        Elements elements;
        ElementRange range;
    } ranges[256];
    Bytes gathered;
    LockedArrays locked;
} Fetcher;

typedef struct Drawing {
    uint32_t
        changed_attribs; /* a bit for each current value set since the batch last took it as a constant */
    uint32_t projective; /* a bit for each unit that has ever been given a q other than 1 */
    Immediate immediate;
    Derived derived;
    Fetcher fetcher;
    struct MeshInput {
        uint64_t format; /* of the mesh, with the attributes needed */
        InputState input;
    } mesh;
    InputState screen;
    Bytes counters;   /* of the stipple */
    GpuImage *pixels; /* for SLOT_PIXELS in the next screen-space draw */
} Drawing;

void drawing_init(GlContext *ctx);
void drawing_release(GlContext *ctx);

/* For the end of a frame: frees scratch memory that a large draw has made grow. */
void drawing_trim(GlContext *ctx);

/* Call after changing the current values from outside. */
void drawing_note_current(GlContext *ctx);
