#include "device/context.h"

#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

PumiceContext *context;
char logged[8192];

static int64_t blocks_before;
static pthread_mutex_t log_lock = PTHREAD_MUTEX_INITIALIZER;

static void keep_message(void *user, int level, const char *message)
{
    if (strstr(message, "validation"))
        fprintf(stderr, "pumice: %s\n", message);
    pthread_mutex_lock(&log_lock);
    const size_t length = strlen(logged);
    snprintf(logged + length, sizeof logged - length, "%s\n", message);
    pthread_mutex_unlock(&log_lock);
}

void listen_to_log(void)
{
    *logged = '\0';
    pumice_set_log_callback(keep_message, NULL);
}

int count_in_log(const char *text)
{
    int count = 0;
    for (const char *found = logged; (found = strstr(found, text)); found++)
        count++;
    return count;
}

void open_context_of(uint32_t width, uint32_t height, int samples)
{
    context = pumice_create(&(PumiceConfig){.alpha_bits = 8,
                                            .depth_bits = 24,
                                            .stencil_bits = 8,
                                            .samples = samples,
                                            .width = width,
                                            .height = height});
    expect(context && pumice_make_current(context), "%s", logged);
    project_to_pixels();
}

void open_context(void)
{
    open_context_of(SIZE, SIZE, 0);
}

void open_window(void)
{
    open_context();
    assert_true(pumice_attach(context, &phone_window));
}

void close_context(void)
{
    pumice_destroy(context);
    context = NULL;
}

__attribute__((weak)) void close_other_contexts(void)
{
}

void start_spying(void)
{
    glFinish();
    calls = (struct Calls){0};
}

bool eventually(bool (*condition)(void))
{
    for (int i = 0; i < PATIENCE_SECONDS * 1000 && !condition(); i++)
        usleep(1000);
    return condition();
}

void before_each_test(void)
{
    gate_open();
    host_watch(false);
    faults_refuse(NULL);
    faults_disarm();
    faults_lose_device(false);
    close_other_contexts();
    close_context();
    use_profile(NULL);
    devices_list(NULL);
    screen = (struct Screen){
        .width = SIZE,
        .height = SIZE,
        .transform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
        .format = VK_FORMAT_R8G8B8A8_UNORM,
        .image_count = 3,
    };
    memset(screen_shown, 0, sizeof screen_shown);
    listen_to_log();
    assert_true(pumice_set_option("bare", "0") && pumice_set_option("log", "error") &&
                pumice_set_option("hud", "0") && pumice_set_option("shaders", "specialised") &&
                pumice_set_option("vsync", "program") && pumice_set_option("device", ""));
    blocks_before = live.host_blocks;
}

void after_each_test(void)
{
    expect_error_at(__FILE__, __LINE__, GL_NO_ERROR);
    close_other_contexts();
    close_context();
    assert_int_equal(live.host_blocks, blocks_before);
    assert_int_equal(live.device_bytes, 0);
}
