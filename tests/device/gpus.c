/* What lavapipe alone would hide: float depth, several kinds of memory, late results and a lost device. */
#include "device/context.h"

enum { DECAL_SIZE = 256, DECAL_TILTS = 20, CONTEXT_LOST = 0x0507 };

/* The decal lies in the wall's plane but has other corners, so their depths differ by rounding alone. */
static int pixels_lost_by_decal(float depth, int tilt)
{
    static Color pixels[DECAL_SIZE * DECAL_SIZE];
    glLoadIdentity();
    glTranslatef(0, 0, -100 * depth - 0.013f * (float)tilt);
    glRotatef(7 * (float)tilt + 3, 0, 0, 1);
    glRotatef(0.01f * (float)tilt, 1, 0, 0);
    clear_to(BLACK);
    glDisable(GL_POLYGON_OFFSET_FILL);
    set_color(RED);
    glRectf(-2, -2, 2, 2);
    glEnable(GL_POLYGON_OFFSET_FILL);
    set_color(GREEN);
    glRectf(-1.7f, -1.5f, 1.6f, 1.9f);

    int lost = 0;
    glReadPixels(0, 0, DECAL_SIZE, DECAL_SIZE, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, pixels);
    for (int i = 0; i < COUNT(pixels); i++)
        lost += pixels[i] != GREEN;
    return lost;
}

TEST_ON_GPUS(one_unit_of_polygon_offset_lifts_a_decal_at_every_depth)
{
    static const float depths[] = {0.02f, 0.06f, 0.1f, 0.3f, 0.5f, 0.7f, 0.9f};
    open_context_of(DECAL_SIZE, DECAL_SIZE, 0);
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glOrtho(-1, 1, -1, 1, 0, 100);
    glMatrixMode(GL_MODELVIEW);
    glEnable(GL_DEPTH_TEST);
    glPolygonOffset(0, -1);
    for (int i = 0; i < COUNT(depths); i++) {
        int lost = 0;
        for (int tilt = 0; tilt < DECAL_TILTS; tilt++)
            lost += pixels_lost_by_decal(depths[i], tilt);
        const double percent = 100.0 * lost / (DECAL_TILTS * DECAL_SIZE * DECAL_SIZE);
        expect(percent <= 1, "at depth %.2f the decal loses %.1f%% of its pixels", depths[i], percent);
    }
}

TEST_ON_GPUS(uniforms_are_in_local_memory_where_the_host_sees_some)
{
    const VkMemoryPropertyFlags both =
        VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT | VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT;
    VkMemoryPropertyFlags wanted = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT;
    for (uint32_t i = 0; i < profile->memory->memoryTypeCount; i++)
        if ((profile->memory->memoryTypes[i].propertyFlags & both) == both)
            wanted = both;

    open_context();
    glEnable(GL_LIGHTING);
    glMaterialfv(GL_FRONT, GL_AMBIENT_AND_DIFFUSE, FLOATS(0, 0, 0, 1));
    glMaterialfv(GL_FRONT, GL_EMISSION, FLOATS(0, 1, 0, 1));
    draw_square(0, 0, SIZE);
    expect_window(GREEN);
    assert_true(created.uniform_descriptors > 0);
    assert_int_equal(created.uniform_memory & wanted, wanted);
}

static bool query_is_available(void)
{
    GLuint available = GL_FALSE;
    glGetQueryObjectuiv(1, GL_QUERY_RESULT_AVAILABLE, &available);
    return available;
}

TEST_ON_GPUS(polling_a_query_does_not_wait_and_comes_to_an_end)
{
    GLuint samples = 0;
    open_context();
    start_spying();
    glBeginQuery(GL_SAMPLES_PASSED, 1);
    draw_square(0, 0, 8);
    glEndQuery(GL_SAMPLES_PASSED);
    assert_false(query_is_available());
    assert_true(eventually(query_is_available));
    assert_int_equal(calls.waits, 0);
    glGetQueryObjectuiv(1, GL_QUERY_RESULT, &samples);
    assert_int_equal(samples, 8 * 8);
}

TEST_ON_GPUS(a_lost_device_is_not_reported_as_memory)
{
    open_context();
    fill_window(GREEN);
    expect_window(GREEN);
    faults_lose_device(true);
    fill_window(RED);
    expect_error(CONTEXT_LOST, glFinish());
    fill_window(RED);
    read_pixel(0, 0);
    const GLenum later = glGetError();
    expect(later == CONTEXT_LOST || later == GL_NO_ERROR, "a later error is 0x%04x", later);
    close_context();
}
