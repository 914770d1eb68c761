/* Any sequence of GL calls, with valid pointers and hostile everything else. It says how many it has made. */
#include <math.h>
#include <pumice/gl.h>
#include <pumice/pumice.h>
#include <string.h>

#include "fuzz/input.h"

typedef struct Call {
    const char *name;
    void (*make)(Input *in);
} Call;

/* Enough for any image or array of small() numbers. */
static _Alignas(16) uint8_t memory[16 << 20], written[16 << 20];
static GLuint numbers[256];
static void *const output = written;
static const void *const small_numbers = numbers;
static unsigned long long call_count;

static GLenum enumerant(Input *in);

static int small(Input *in)
{
    return ONE_OF(in, int, 4, 1, 2, 0, 3, 6, 8, 16, 17, 33, -1, INT32_MIN);
}

static int image_size(Input *in)
{
    return ONE_OF(in, int, 4, 1, 2, 0, 3, 6, 8, 10, 16, -1, INT32_MAX, 1 << 16);
}

static int integer(Input *in)
{
    const uint32_t kind = take(in, 1) % 8;
    return kind == 7   ? ONE_OF(in, int, INT32_MAX, INT32_MIN, 1 << 16, -(1 << 16))
           : kind == 6 ? (int)enumerant(in)
           : kind      ? small(in)
                       : 0;
}

static float real(Input *in)
{
    const uint32_t kind = take(in, 1) % 8;
    return kind == 7   ? ONE_OF(in, float, NAN, INFINITY, -INFINITY, 3e38f, -3e38f, 1e-40f, 1e9f)
           : kind == 6 ? (float)enumerant(in)
                       : (float)((int)take(in, 1) - 64) / 64;
}

static const void *some_values(Input *in)
{
    const bool whole = take(in, 1) & 1;
    for (size_t i = 0, count = take(in, 1) % 17; i < count; i++)
        memcpy(memory + 4 * i, whole ? (void *)&(int){integer(in)} : (void *)&(float){real(in)}, 4);
    return memory;
}

/* An offset, where a buffer is bound. */
static const void *address(Input *in, GLenum binding, const void *otherwise)
{
    GLint bound = 0;
    glGetIntegerv(binding, &bound);
    return bound ? (const void *)(intptr_t)integer(in) : otherwise; /* NOLINT(performance-no-int-to-ptr) */
}

static const void *pointer_argument(Input *in)
{
    return address(in, GL_ARRAY_BUFFER_BINDING, memory + take(in, 1) % 32);
}

static const void *indices_argument(Input *in)
{
    return address(in, GL_ELEMENT_ARRAY_BUFFER_BINDING, numbers);
}

static const void *index_lists(void)
{
    static const void *lists[64];
    for (size_t i = 0; i < ARRAY_SIZE(lists); i++)
        lists[i] = indices_argument(&(Input){0});
    return lists;
}

#include "gl_call_table.h"

/* Half are from those that most calls need, and a few are none of GL's. */
static GLenum enumerant(Input *in)
{
    static const GLenum common[] = {GL_TEXTURE_2D,
                                    GL_RGBA,
                                    GL_UNSIGNED_BYTE,
                                    GL_FLOAT,
                                    GL_TRIANGLES,
                                    GL_ARRAY_BUFFER,
                                    GL_FRONT_AND_BACK,
                                    GL_VERTEX_ARRAY,
                                    GL_FRAMEBUFFER_EXT,
                                    GL_RENDERBUFFER_EXT,
                                    GL_COLOR_ATTACHMENT0_EXT,
                                    GL_DEPTH_COMPONENT,
                                    GL_COMPILE,
                                    GL_TEXTURE_3D,
                                    GL_LINES,
                                    GL_POINTS};
    const uint32_t choice = take(in, 1);
    return choice % 2 ? common[choice / 2 % ARRAY_SIZE(common)]
                      : enumerants[take(in, 2) % ARRAY_SIZE(enumerants)] + (choice % 64 == 0);
}

/* Lists that call lists more than once take for ever, on any GL. Indices from a buffer may reach beyond
 * `memory`, unless an array in a buffer bounds them. */
static bool is_fair(const char *name, bool *has_listed_a_call)
{
    GLint open = 1, elements = 0, vertices = 0;
    if (strstr(name, "glCallList")) {
        glGetIntegerv(GL_LIST_INDEX, &open);
        const bool fair = !open || (!*has_listed_a_call && !strstr(name, "Lists"));
        *has_listed_a_call |= open;
        return fair;
    }
    if (!strstr(name, "Elements"))
        return true;
    glGetIntegerv(GL_ELEMENT_ARRAY_BUFFER_BINDING, &elements);
    glGetIntegerv(GL_VERTEX_ARRAY_BUFFER_BINDING, &vertices);
    return !elements || (vertices && glIsEnabled(GL_VERTEX_ARRAY));
}

/* Chance alone would seldom get this far. */
static void set_the_stage(uint32_t choices)
{
    if (choices & 1) {
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, memory);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
        glEnable(GL_TEXTURE_2D);
    }
    if (choices & 2) {
        glBindBuffer(GL_ARRAY_BUFFER, 1);
        glBufferData(GL_ARRAY_BUFFER, 256, memory, GL_STATIC_DRAW);
    }
    if (choices & 4)
        glInterleavedArrays(GL_T2F_C4UB_V3F, 0, choices & 2 ? NULL : memory);
    if (choices & 8) {
        glBindTexture(GL_TEXTURE_2D, 1);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 8, 8, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
        glBindFramebufferEXT(GL_FRAMEBUFFER_EXT, 1);
        glFramebufferTexture2DEXT(GL_FRAMEBUFFER_EXT, GL_COLOR_ATTACHMENT0_EXT, GL_TEXTURE_2D, 1, 0);
    }
    if (choices & 16) {
        glPolygonMode(GL_FRONT, GL_LINE);
        glEnable(GL_LINE_STIPPLE);
        glEnable(GL_POINT_SMOOTH);
        glEnable(GL_POLYGON_SMOOTH);
    }
    if (choices & 32)
        glNewList(1, GL_COMPILE_AND_EXECUTE);
}

static void draw_something(Input *in)
{
    glBegin(take(in, 1) % (GL_POLYGON + 1));
    for (int i = 0; i < 4; i++) {
        const float x = real(in), y = real(in);
        glVertex4f(x, y, x * y, 1 + y / 4);
    }
    glEnd();
}

static void report(void)
{
    fprintf(stderr, "%llu GL calls were made\n", call_count);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static PumiceContext *keeper;
    if (!keeper) {
        INSIST(keeper = pumice_create(NULL));
        for (GLuint i = 0; i < ARRAY_SIZE(numbers); i++)
            numbers[i] = i * 7 % 5;
        atexit(report);
    }
    Input input = {data, size};
    const bool multisampled = take(&input, 1) % 4 == 3;
    PumiceContext *context =
        pumice_create(&(PumiceConfig){8, 24, 8, multisampled ? 0 : 16, multisampled ? 4 : 0, 32, 32, NULL});
    INSIST(context && pumice_make_current(context));
    memset(memory, 0, 64);
    set_the_stage(take(&input, 1));
    for (bool has_listed_a_call = false; input.size; call_count++) {
        const uint32_t choice = take(&input, 2);
        const Call *call = &calls[choice % ARRAY_SIZE(calls)];
        if (choice % 8 == 7 && choice >> 15)
            draw_something(&input);
        else if (is_fair(call->name, &has_listed_a_call))
            call->make(&input);
    }
    glEndList();
    glCallList(1);
    INSIST(pumice_swap(context));
    pumice_destroy(context);
    return 0;
}
