#include "device/context.h"

#include <stdio.h>
#include <string.h>

PumiceContext *context;
char logged[8192];

static int64_t blocks_before;

static void keep_message(void *user, int level, const char *message)
{
    const size_t length = strlen(logged);
    if (strstr(message, "validation"))
        fprintf(stderr, "pumice: %s\n", message);
    snprintf(logged + length, sizeof logged - length, "%s\n", message);
}

int count_in_log(const char *text)
{
    int count = 0;
    for (const char *found = logged; (found = strstr(found, text)); found++)
        count++;
    return count;
}

void open_context(void)
{
    context = pumice_create(&(PumiceConfig){8, 24, 8, .width = SIZE, .height = SIZE});
    expect(context && pumice_make_current(context), "%s", logged);
    project_to_pixels();
}

void close_context(void)
{
    pumice_destroy(context);
    context = NULL;
}

void start_spying(void)
{
    glFinish();
    calls = (struct Calls){0};
}

void before_each_test(void)
{
    faults_disarm();
    faults_lose_device(false);
    close_context();
    narrowed = false;
    screen = (struct Screen){SIZE, SIZE, VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR, VK_FORMAT_R8G8B8A8_UNORM,
                             .image_count = 3};
    *logged = '\0';
    pumice_set_log_callback(keep_message, NULL);
    assert_true(pumice_set_option("bare", "0") && pumice_set_option("log", "error") &&
                pumice_set_option("hud", "0") && pumice_set_option("shaders", "specialised"));
    blocks_before = live.host_blocks;
}

void after_each_test(void)
{
    expect_error_at(__FILE__, __LINE__, GL_NO_ERROR);
    close_context();
    assert_int_equal(live.host_blocks, blocks_before);
    assert_int_equal(live.device_bytes, 0);
}
