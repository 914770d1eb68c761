/* Which of several devices is used. The loader's order carries the user's wish: DRI_PRIME and
 * MESA_VK_DEVICE_SELECT work by changing it. */
#include <string.h>

#include "device/context.h"

static const ListedDevice cpu = {.name = "software", .type = VK_PHYSICAL_DEVICE_TYPE_CPU},
                          integrated = {.name = "chip", .type = VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU},
                          discrete = {.name = "card", .type = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU},
                          virtual = {.name = "guest", .type = VK_PHYSICAL_DEVICE_TYPE_VIRTUAL_GPU},
                          headless = {.name = "accelerator",
                                      .type = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU,
                                      .cannot_present = true};

#define DEVICES(...) ((const ListedDevice[]){__VA_ARGS__, {0}})

static void expect_chosen(const ListedDevice *wanted, const ListedDevice *devices)
{
    devices_list(devices);
    open_context();
    assert_string_equal(devices_opened(), wanted->name);
    assert_non_null(strstr((const char *)glGetString(GL_RENDERER), wanted->name));
    clear_to(GREEN);
    expect_window(GREEN);
    close_context();
    devices_list(NULL);
}

TEST(the_first_gpu_is_chosen_whatever_its_kind)
{
    expect_chosen(&discrete, DEVICES(discrete, integrated));
    expect_chosen(&integrated, DEVICES(integrated, discrete));
    expect_chosen(&virtual, DEVICES(virtual, discrete));
}

TEST(a_cpu_is_chosen_only_where_no_gpu_can_present)
{
    expect_chosen(&integrated, DEVICES(cpu, integrated));
    expect_chosen(&cpu, DEVICES(headless, cpu));
}

TEST(a_gpu_that_cannot_present_is_passed_over_unless_it_is_alone)
{
    expect_chosen(&integrated, DEVICES(headless, integrated));
    expect_chosen(&headless, DEVICES(headless));
}

TEST(the_device_option_overrides_the_order)
{
    static const struct {
        const char *wish;
        const ListedDevice *wanted;
    } rows[] = {{.wish = "1", .wanted = &discrete},
                {.wish = "card", .wanted = &discrete},
                {.wish = "soft", .wanted = &cpu},
                {.wish = "3", .wanted = &headless}};
    for (int i = 0; i < COUNT(rows); i++) {
        assert_true(pumice_set_option("device", rows[i].wish));
        expect_chosen(rows[i].wanted, DEVICES(integrated, discrete, cpu, headless));
    }
}
