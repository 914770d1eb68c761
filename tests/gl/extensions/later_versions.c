/* Queries of later versions, which programs and tracers make without checking. */
#include <string.h>

#include "gl/extensions/extension.h"

TEST(later_limits_cover_the_texture_units)
{
    const GLint units = get_integer(GL_MAX_TEXTURE_UNITS);
    assert_true(get_integer(GL_MAX_TEXTURE_COORDS) >= units);
    assert_true(get_integer(GL_MAX_TEXTURE_IMAGE_UNITS) >= units);
    assert_true(get_integer(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS) >= units);
    assert_int_equal(get_integer(GL_CURRENT_PROGRAM), 0);
    assert_non_null(glGetString(GL_SHADING_LANGUAGE_VERSION));
}

TEST(the_version_as_numbers_is_that_of_the_string)
{
    const GLubyte *version = glGetString(GL_VERSION);
    assert_int_equal(get_integer(GL_MAJOR_VERSION), version[0] - '0');
    assert_int_equal(get_integer(GL_MINOR_VERSION), version[2] - '0');
}

TEST(extensions_can_be_asked_for_one_at_a_time)
{
    const GLuint count = (GLuint)get_integer(GL_NUM_EXTENSIONS);
    size_t length = 0;
    for (GLuint i = 0; i < count; i++) {
        const char *name = (const char *)glGetStringi(GL_EXTENSIONS, i);
        expect(has_extension(name), "%s is not in the string", name);
        length += strlen(name) + 1;
    }
    assert_int_equal(length, strlen((const char *)glGetString(GL_EXTENSIONS)));
    expect_error(GL_INVALID_VALUE, glGetStringi(GL_EXTENSIONS, count));
    expect_error(GL_INVALID_ENUM, glGetStringi(GL_VENDOR, 0));
}
