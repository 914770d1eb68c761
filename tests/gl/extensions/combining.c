/* The vendors' texture combiners, and blending. */
#include "gl/extensions/extension.h"

#define set_env(name, value) glTexEnvi(GL_TEXTURE_ENV, name, value)

static const double texel[] = {0.8, 0.4, 0.2, 0.6}, primary[] = {0.2, 0.6, 0.4, 0.4},
                    constant[] = {0.5, 1, 0.25, 0.75};

static Color color_of(const double channels[4])
{
    return rgba(channels[0], channels[1], channels[2], channels[3]);
}

/* The first three arguments are the texel, the primary colour and the constant. */
static void expect_combined(GLenum function, const double wanted[4])
{
    test_case("function 0x%x", function);
    set_env(GL_COMBINE_RGB, (GLint)function);
    set_env(GL_COMBINE_ALPHA, (GLint)function);
    fill_window(color_of(primary));
    expect_window(color_of(wanted));
}

static void start_combining(GLenum mode)
{
    make_texture(GL_RGBA8, 1, 1, (const Color[]){color_of(texel)});
    glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, FLOATS(0.5f, 1, 0.25f, 0.75f));
    set_env(GL_TEXTURE_ENV_MODE, (GLint)mode);
    set_env(GL_OPERAND2_RGB, GL_SRC_COLOR);
}

#define EACH_CHANNEL(formula) ((const double[]){formula(0), formula(1), formula(2), formula(3)})

EXTENSION(ATI_texture_env_combine3)
{
#define ADDED(i) (texel[i] * constant[i] + primary[i])
#define SIGNED(i) (ADDED(i) - 0.5)
#define SUBTRACTED(i) (texel[i] * constant[i] - primary[i])
    start_combining(GL_COMBINE);
    expect_combined(GL_MODULATE_ADD_ATI, EACH_CHANNEL(ADDED));
    expect_combined(GL_MODULATE_SIGNED_ADD_ATI, EACH_CHANNEL(SIGNED));
    expect_combined(GL_MODULATE_SUBTRACT_ATI, EACH_CHANNEL(SUBTRACTED));
    set_env(GL_SRC1_RGB, GL_ZERO);
    set_env(GL_SRC1_ALPHA, GL_ZERO);
    set_env(GL_SRC2_RGB, GL_ONE);
    set_env(GL_SRC2_ALPHA, GL_ONE);
    expect_combined(GL_MODULATE_ADD_ATI, texel);
}

EXTENSION(NV_texture_env_combine4)
{
#define WITH_ONE(i) (texel[i] * primary[i] + constant[i])
#define WITH_TEXEL(i) (texel[i] * primary[i] + constant[i] * (1 - texel[i]))
#define WITH_ONE_SIGNED(i) (WITH_ONE(i) - 0.5)
    start_combining(GL_COMBINE4_NV);
    set_env(GL_SOURCE3_RGB_NV, GL_ZERO);
    set_env(GL_SOURCE3_ALPHA_NV, GL_ZERO);
    set_env(GL_OPERAND3_RGB_NV, GL_ONE_MINUS_SRC_COLOR);
    set_env(GL_OPERAND3_ALPHA_NV, GL_ONE_MINUS_SRC_ALPHA);
    expect_combined(GL_ADD, EACH_CHANNEL(WITH_ONE));
    expect_combined(GL_ADD_SIGNED, EACH_CHANNEL(WITH_ONE_SIGNED));
    set_env(GL_SOURCE3_RGB_NV, GL_TEXTURE);
    set_env(GL_SOURCE3_ALPHA_NV, GL_TEXTURE0);
    expect_combined(GL_ADD, EACH_CHANNEL(WITH_TEXEL));
    expect_error(GL_INVALID_ENUM, set_env(GL_OPERAND3_ALPHA_NV, GL_SRC_COLOR));
}

EXTENSION(EXT_blend_equation_separate)
{
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glNewList(1, GL_COMPILE);
    glBlendEquationSeparate(GL_FUNC_ADD, GL_FUNC_REVERSE_SUBTRACT);
    glEndList();
    glCallList(1);
    clear_to(0x40804080);
    fill_window(0x60606060);
    expect_window(0xa0e0a020);
    glBlendEquationSeparate(GL_MIN, GL_FUNC_ADD);
    fill_window(0xc0c0c040);
    expect_window(0xa0c0a060);
    expect_error(GL_INVALID_ENUM, glBlendEquationSeparate(GL_FUNC_ADD, GL_ONE));
    glBlendEquation(GL_MAX);
    assert_int_equal(get_integer(GL_BLEND_EQUATION_ALPHA), GL_MAX);
}

EXTENSION(NV_blend_square)
{
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_COLOR, GL_DST_COLOR);
    clear_to(0x80008000);
    fill_window(0x00808080);
    expect_window(0x40408040);
}
