/* The fixed pipeline's interface: locations, bindings, the shader key's fields and the uniform blocks.
 * Both languages compile this file. */
#ifndef PUMICE_LAYOUT_H
#define PUMICE_LAYOUT_H

#include "interface.h"

#define MAX_TEXTURE_UNITS 8
#define MAX_LIGHTS 8
#define MAX_CLIP_PLANES 6
#define MAX_OBJECTS 64 /* as many as fit the smallest uniform range */

/* Vertex input locations. GL's attributes come first. */
#define ATTRIB_POSITION 0
#define ATTRIB_NORMAL 1
#define ATTRIB_COLOR 2
#define ATTRIB_SECONDARY 3
#define ATTRIB_FOG 4
#define ATTRIB_TEXCOORD 5   /* one for each unit */
#define ATTRIB_EDGE_FLAG 13 /* x is zero or not; only with KEY_EXPANDS */
#define INPUT_OBJECT 13     /* with OBJECT_PER_VERTEX, but without KEY_EXPANDS */
#define INPUT_SHAPE 14      /* with a KEY_SHAPE */
#define INPUT_BITS 15       /* with SHAPE_BITMAP */

/* SET_OBJECTS holds Object[MAX_OBJECTS], SET_VERTEX a VertexBlock and SET_FRAGMENT a FragmentBlock. */

/* Bindings of SET_TEXTURES. A variant declares only those in its key's texture_slots. */
#define SLOT_UNIT 0    /* one for each unit; a border is transparent black */
#define SLOT_WHITE 8   /* one for each unit: the same image with a white border, for SAMPLE_BORDER_COLOR */
#define SLOT_PIXELS 16 /* the source of a pixel rectangle */

/* The shader key is KEY_WORDS words; word N is specialisation constant N. The baked words decide a shader's
 * interface. With KEY_GENERIC set, the words after them are read from push constants instead. */
#define KEY_BAKED_WORDS 4
#define KEY_WORDS 31

#define FIELD(word, shift, bits) ((word) << 10 | (shift) << 5 | (bits))
#define FIELD_WORD(field) ((field) >> 10)
#define FIELD_SHIFT(field) ((field) >> 5 & 31)
#define FIELD_MASK(field) ((1u << ((field)&31)) - 1u)

/* Baked fields. */
#define KEY_INPUTS FIELD(0, 0, 16) /* a bit for each location fed; other attributes are constants */
#define KEY_GENERIC FIELD(0, 16, 1)
#define KEY_OBJECT_INDEX FIELD(0, 17, 2) /* OBJECT_* */
#define KEY_SCREEN_SPACE FIELD(0, 19, 1) /* vertices are already transformed, lit and clipped */
#define KEY_POINTS FIELD(0, 20, 1)       /* the topology is points */
#define KEY_FLAT FIELD(0, 21, 1)         /* picks the flat fragment module */
#define KEY_SHAPE FIELD(0, 22, 3)        /* SHAPE_* */
#define KEY_COLOR_OUTPUTS FIELD(0, 25, 2)
#define KEY_NUDGED FIELD(0, 27, 1)       /* lines, on a device that needs them perturbed */
#define KEY_TALLY FIELD(0, 28, 1)        /* red is written as 1, to count samples */
#define KEY_SIGNED_DEPTH FIELD(0, 29, 1) /* clip z runs from -w, as in GL; otherwise from 0 */
#define KEY_DEPTH_OFFSET FIELD(0, 30, 1) /* the shader adds the units of the polygon offset */
#define KEY_OUTLINES FIELD(0, 31, 1)     /* the device draws the edges of triangles */
#define KEY_LOGIC_OP FIELD(1, 0, 5)      /* 0, or 1 + a LogicOp that the shader applies to the destination */
#define KEY_SPRITE_UNITS FIELD(1, 5, 8)  /* units whose coordinates come from gl_PointCoord */
#define KEY_DEVICE_CLIPS FIELD(1, 13, 1) /* picks the vertex module that writes gl_ClipDistance */
#define KEY_MATERIALS FIELD(1, 14, 1)    /* each vertex has its own, in storage */
#define KEY_EXPANDS                                                                        \
    FIELD(1, 15, 2) /* the CORNERS_* of a face; picks the vertex module that expands faces \
                     */
#define KEY_CLAMPS_DEPTH FIELD(1, 31, 1)           /* the fragment stage does, on a device that cannot */
#define KEY_SAMPLER(unit) FIELD(2, 4 * (unit), 4)  /* SAMPLER_* */
#define KEY_SAMPLING(unit) FIELD(3, 4 * (unit), 4) /* SAMPLE_* bits */

/* Baked fields that go with KEY_EXPANDS. A `style` is a STYLE_* other than STYLE_NONE. */
#define KEY_STYLE(face) FIELD(1, 17 + 2 * (face), 2) /* STYLE_*, for the front and the back */
#define KEY_SMOOTH(style) FIELD(1, 20 + (style), 1)  /* the fragment stage weighs its coverage */
#define KEY_OFFSET(style) FIELD(1, 23 + (style), 1)  /* the polygon offset applies */
#define KEY_DEVICE_LINES FIELD(1, 27, 1)             /* it makes lines for the device, not triangles */
#define KEY_LINE_STIPPLE FIELD(1, 28, 1)
#define KEY_MULTISAMPLED FIELD(1, 29, 1)
#define KEY_PROVOKING_FIRST FIELD(1, 30, 1) /* in the triangles of an ordinary fill */

/* Vertex fields. */
#define KEY_LIGHTING FIELD(4, 0, 1)
#define KEY_TWO_SIDED FIELD(4, 1, 1)
#define KEY_LOCAL_VIEWER FIELD(4, 2, 1)
#define KEY_SEPARATE_SPECULAR FIELD(4, 3, 1)
#define KEY_NORMALIZE FIELD(4, 4, 1)
#define KEY_NORMAL_BYTES FIELD(4, 5, 2)               /* 1 or 2 when normals arrive as unscaled integers */
#define KEY_TRACKED(face) FIELD(4, 7 + 4 * (face), 4) /* TRACK_* bits: what follows the colour */
#define KEY_FOG_COORDINATE FIELD(4, 15, 1)
#define KEY_POINT_ATTENUATION FIELD(4, 16, 1)
#define KEY_CLIP_PLANES FIELD(4, 17, 3)    /* how many; enabled planes are packed to the front */
#define KEY_FOG_DISTANCE FIELD(4, 20, 2)   /* DISTANCE_*, without a fog coordinate */
#define KEY_NO_DEPTH_CLIP FIELD(4, 22, 1)  /* there are no near and far planes */
#define KEY_FIRST_PROVOKES FIELD(4, 23, 1) /* an expanded face's flat colour is FACE_FIRST's */
#define KEY_KEEPS_FACING FIELD(4, 24, 1)   /* its lines and points face as it does, for the stencil test */
#define KEY_LIGHT(light) FIELD(5, 4 * (light), 4) /* LIGHT_* bits; enabled lights are packed to the front */
#define KEY_TEXGEN(unit, coord) FIELD(6 + (unit) / 2, 16 * ((unit) % 2) + 3 * (coord), 3) /* TEXGEN_* */
#define KEY_TEXTURE_MATRIX(unit)                                               \
    FIELD(6 + (unit) / 2, 16 * ((unit) % 2) + 12, 1) /* it is not the identity \
                                                      */

/* Fragment fields. Every environment mode is lowered to a combiner; `alpha` is 0 or 1. */
#define KEY_COLOR_SUM FIELD(10, 0, 1)
#define KEY_FOG FIELD(10, 1, 2)        /* FOG_* */
#define KEY_ALPHA_FAIL FIELD(10, 3, 3) /* the outcomes that discard: less 1, equal 2, greater 4 */
#define KEY_POLYGON_STIPPLE FIELD(10, 6, 1)
#define KEY_ALPHA_TO_ONE FIELD(10, 7, 1)
#define KEY_PROJECTIVE(unit) FIELD(10, 8 + (unit), 1)                   /* q may differ from 1 */
#define KEY_COMBINE(unit, alpha) FIELD(11 + 2 * (unit) + (alpha), 0, 4) /* COMBINE_* */
#define KEY_SCALE(unit, alpha) FIELD(11 + 2 * (unit) + (alpha), 4, 2)   /* its logarithm */
#define KEY_SOURCE(unit, alpha, n)                                           \
    FIELD(11 + 2 * (unit) + (alpha), 6 + (6 - (alpha)) * (n), 4) /* SOURCE_* \
                                                                  */
#define KEY_OPERAND(unit, alpha, n) FIELD(11 + 2 * (unit) + (alpha), 10 + (6 - (alpha)) * (n), 2 - (alpha))
#define KEY_BASE_FORMAT(unit) FIELD(12 + 2 * (unit), 26, 3) /* BASE_* */
#define COMBINER_ARGUMENTS 4

/* With KEY_EXPANDS: how an attribute that is fed lies in storage. */
#define KEY_FORMAT(attrib) FIELD(27 + (attrib) / 4, 8 * ((attrib) % 4), 5) /* a VertexFormat */
#define KEY_BUFFER(attrib) FIELD(27 + (attrib) / 4, 8 * ((attrib) % 4) + 5, 2)

/* The component types of a VertexFormat that a shader can read from storage. */
#define STORED_BGRA8 0
#define STORED_FLOAT 1
#define STORED_UNORM8 2
#define STORED_UNORM16 3
#define STORED_SSCALED8 4
#define STORED_SSCALED16 5

/* A face is a point, a line, or up to four corners of a polygon. */
#define CORNERS_OF_POINT 1
#define CORNERS_OF_LINE 2
#define CORNERS_OF_POLYGON 3

/* How a face is drawn. */
#define STYLE_NONE 0 /* it is culled */
#define STYLE_POINTS 1
#define STYLE_LINES 2
#define STYLE_FILL 3

/* A listed face is four vertex numbers, of which the last may repeat, and then a word with these fields. */
#define FACE_WORDS 5
#define FACE_BOUNDARY FIELD(0, 0, 4) /* a bit for each corner where an edge of the whole polygon starts */
#define FACE_PROVOKING FIELD(0, 4, 2)
#define FACE_HAS_FLAGS FIELD(0, 6, 1) /* edge flags apply */
#define FACE_OBJECT FIELD(0, 8, 8)
#define FACE_COUNTER FIELD(0, 16, 12) /* of the line stipple, at its first edge */
#define FACE_FIRST FIELD(0, 28, 2)    /* the provoking corner under the first-vertex convention */

/* A polygon has a segment for each edge, and then one for where each plane cuts it: near, far, clip planes.
 */
#define EDGE_SEGMENTS 4
#define DEPTH_PLANES 2

#define OBJECT_FIRST 0
#define OBJECT_PER_INSTANCE 1
#define OBJECT_PER_VERTEX 2

/* What INPUT_SHAPE means in a screen-space draw. It is interpolated without perspective. */
#define SHAPE_NONE 0
#define SHAPE_BITMAP 1         /* xy: place in a 16x8 tile; bit 16 * y + x of INPUT_BITS keeps the fragment */
#define SHAPE_COLOR_PIXELS 2   /* xy: texel of SLOT_PIXELS that is the primary colour; z: its factor */
#define SHAPE_DEPTH_PIXELS 3   /* xy: texel of SLOT_PIXELS whose red is the depth */
#define SHAPE_STENCIL_PIXELS 4 /* xy: texel of SLOT_PIXELS; kept when 255 * red has all the bits of z */

#define SAMPLER_NONE 0
#define SAMPLER_1D 1 /* a 2D image of one row */
#define SAMPLER_2D 2
#define SAMPLER_RECTANGLE 3
#define SAMPLER_3D 4
#define SAMPLER_CUBE 5
#define SAMPLER_1D_SHADOW 6
#define SAMPLER_2D_SHADOW 7
#define SAMPLER_RECTANGLE_SHADOW 8
#define SAMPLER_1D_BORDERED 9 /* levels with their border texels, stacked in one image */
#define SAMPLER_2D_BORDERED 10
#define SAMPLER_3D_BORDERED 11
#define SAMPLER_1D_GATHERED 12 /* depth that the shader filters */
#define SAMPLER_2D_GATHERED 13
#define SAMPLER_RECTANGLE_GATHERED 14
#define SAMPLER_IS_BORDERED(kind) ((kind) >= SAMPLER_1D_BORDERED && (kind) <= SAMPLER_3D_BORDERED)

#define SAMPLE_CLAMP_S 1 /* GL_CLAMP: the coordinate is held to [0, 1] before a border-clamped lookup */
#define SAMPLE_CLAMP_T 2
#define SAMPLE_CLAMP_R 4
#define SAMPLE_BORDER_COLOR 8 /* the two lookups' difference weighs the border colour */

/* How a bordered texture is sampled: two bits of wrap mode for each axis, then the filters. */
#define BORDERED_REPEAT 0
#define BORDERED_MIRROR 1
#define BORDERED_CLAMP 2
#define BORDERED_BEYOND 3 /* GL_CLAMP_TO_BORDER */
#define BORDERED_LINEAR_MAG 64
#define BORDERED_LINEAR_MIN 128
#define BORDERED_LINEAR_MIPMAP 256

/* Images hold RGBA; the base format says which channels count. Luminance, intensity and depth are in red. */
#define BASE_RGBA 0
#define BASE_RGB 1
#define BASE_ALPHA 2
#define BASE_LUMINANCE 3
#define BASE_LUMINANCE_ALPHA 4
#define BASE_INTENSITY 5
#define BASE_DEPTH_AS_ALPHA 6

#define TRACK_AMBIENT 1
#define TRACK_DIFFUSE 2
#define TRACK_SPECULAR 4
#define TRACK_EMISSION 8

#define LIGHT_ENABLED 1
#define LIGHT_POSITIONAL 2
#define LIGHT_SPOT 4     /* positional lights only: a distant spot is folded into the light's colours */
#define LIGHT_SPECULAR 8 /* its specular colour is not black */

#define TEXGEN_OFF 0
#define TEXGEN_OBJECT 1
#define TEXGEN_EYE 2
#define TEXGEN_SPHERE 3
#define TEXGEN_NORMAL 4
#define TEXGEN_REFLECTION 5

#define FOG_OFF 0
#define FOG_LINEAR 1
#define FOG_EXP 2
#define FOG_EXP2 3

#define DISTANCE_ABSOLUTE 0 /* |z| in eye space */
#define DISTANCE_SIGNED 1
#define DISTANCE_RADIAL 2

#define COMBINE_REPLACE 0
#define COMBINE_MODULATE 1
#define COMBINE_ADD 2
#define COMBINE_ADD_SIGNED 3
#define COMBINE_INTERPOLATE 4
#define COMBINE_SUBTRACT 5
#define COMBINE_DOT3_RGB 6
#define COMBINE_DOT3_RGBA 7
#define COMBINE_MODULATE_ADD 8 /* these three are GL_ATI_texture_env_combine3's */
#define COMBINE_MODULATE_ADD_SIGNED 9
#define COMBINE_MODULATE_SUBTRACT 10
#define COMBINE_PRODUCTS 11 /* and these two GL_NV_texture_env_combine4's */
#define COMBINE_PRODUCTS_SIGNED 12

#define SOURCE_PREVIOUS 0
#define SOURCE_PRIMARY 1
#define SOURCE_CONSTANT 2
#define SOURCE_ZERO 3
#define SOURCE_TEXTURE 8 /* one for each unit */

#define OPERAND_ONE_MINUS 1
#define OPERAND_ALPHA 2

/* Every member is a whole number of Vec4, so C's layout and std140 are the same. */

STRUCT(SurfaceColors)
{
    Vec4 ambient; /* w: shininess */
    Vec4 diffuse;
    Vec4 specular;
    Vec4 glow; /* the emission and the scene's ambient light, where those follow no colour */
};

/* What may change within a batch. Its 256 bytes suit any device's uniform alignment. With KEY_TWO_SIDED each
 * takes two places, and the second has the back's material. */
STRUCT(Object)
{
    Mat4 modelview_projection;
    Vec4 color; /* the current colour, when no array gives one */
    Mat4 modelview;
    Vec4 normal_matrix[3];
    SurfaceColors material;
};

STRUCT(LightBlock)
{
    Vec4 ambient;
    Vec4 diffuse;
    Vec4 specular;
    Vec4 position;    /* the unit direction of a distant light */
    Vec4 half_vector; /* for a distant light and viewer */
    Vec4 spot;        /* xyz: unit direction; w: cosine of the cutoff */
    Vec4 attenuation; /* constant, linear, quadratic; w: spot exponent */
};

STRUCT(TexCoordBlock)
{
    Vec4 planes[4]; /* the object or eye plane of each generated coordinate */
    Mat4 matrix;
};

STRUCT(ExpansionBlock)
{
    Vec4 to_device; /* xy: scale, zw: bias; from pixels of the viewport to the device's coordinates */
    Vec4
        state; /* the line width; 1 if the front is counter-clockwise, or -1; the offset's factor and units */
};

/* Where a draw's data lies in the storage buffers. Offsets are in bytes. */
STRUCT(StorageBlock)
{
    UVec4 elements; /* in buffer 0: their offset; their bits, or 0 for none; their count; how many a face
                       moves on */
    UVec4 corners;  /* of the first face, among the elements */
    UVec4
        pattern; /* 1 if odd faces swap two corners; 1 if all share the first; 1 if listed; else their word */
    UVec4 sources[8]; /* an offset and a stride for each attribute, and then for the materials in buffer 1 */
};
#define SOURCE_MATERIALS (ATTRIB_EDGE_FLAG + 1)

STRUCT(VertexBlock)
{
    Vec4 current[ATTRIB_EDGE_FLAG + 1]; /* attributes that no array gives, but for the colour */
    Vec4 point_size;                    /* size, least, most; w: 1 to round it */
    Vec4 point_attenuation;             /* w: the fade threshold */
    Vec4 half_viewport;                 /* xy: in pixels */
    Vec4 depth_offset;                  /* x: with KEY_DEPTH_OFFSET, what to add to z / w */
    Vec4 clip_planes[MAX_CLIP_PLANES];
    Vec4 scene_ambient; /* with that of the distant lights */
    LightBlock lights[MAX_LIGHTS];
    TexCoordBlock texcoords[MAX_TEXTURE_UNITS];
    ExpansionBlock expansion; /* only the draws that read these two are given them */
    StorageBlock storage;
};

STRUCT(UnitBlock)
{
    Vec4 env_color;
    Vec4 border_color;
    Vec4 sampling[2]; /* as sampling.glsl defines it for the unit's kind of sampler */
};

STRUCT(FragmentBlock)
{
    Vec4 fog_color;
    Vec4 fog;   /* linear: factor = x * distance + y; z: density */
    Vec4 alpha; /* x: the alpha test's reference, from 0 to 255; y: the line stipple's pattern; z: its factor
                 */
    UnitBlock units[MAX_TEXTURE_UNITS];
    UVec4 stipple[8]; /* 32 rows, bottom first; bit x is column x */
    Vec4 depth;       /* with KEY_CLAMPS_DEPTH: the range, and the offset's factor and units */
};

#endif
