/* Pumice for ports: OpenGL 1.5 on Vulkan without GLX or EGL. Include <pumice/gl.h> for GL itself.
 *
 *     PumiceContext *context = pumice_create(&(PumiceConfig){.depth_bits = 24});
 *     pumice_attach(context, &(PumiceWindow){PUMICE_WINDOW_ANDROID, .handle = (uintptr_t)native_window});
 *     pumice_make_current(context);
 *     ... draw, and pumice_swap(context), frame after frame ...
 *
 * A call that fails returns false or NULL, and logs why. Calls on one context come from one thread at a time.
 */
#ifndef PUMICE_PUMICE_H
#define PUMICE_PUMICE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A GL context with its own double-buffered framebuffer. */
typedef struct PumiceContext PumiceContext;

/* Zero asks for none of a thing. Each number is a least: colour has 8 bits a channel, depth 16 or 24. */
typedef struct PumiceConfig {
    int alpha_bits, depth_bits, stencil_bits, accum_bits, samples;
    uint32_t width, height; /* until a window gives its own size */
    PumiceContext *share;   /* shares its textures, lists and buffers; may be NULL */
} PumiceConfig;

typedef enum PumiceWindowSystem {
    PUMICE_WINDOW_ANDROID, /* handle: an ANativeWindow * */
    PUMICE_WINDOW_X11,     /* display: a Display *; handle: a Window */
    PUMICE_WINDOW_WAYLAND, /* display: a wl_display *; handle: a wl_surface *; sized by pumice_resize */
} PumiceWindowSystem;

typedef struct PumiceWindow {
    PumiceWindowSystem system;
    void *display;
    uintptr_t handle;
} PumiceWindow;

/* It renders off-screen until a window is attached. */
PumiceContext *pumice_create(const PumiceConfig *config);

/* Detaches its window. It is not current on another thread. Accepts NULL. */
void pumice_destroy(PumiceContext *context);

/* Shows frames in a window from now on, in place of any other, and takes its size. */
bool pumice_attach(PumiceContext *context, const PumiceWindow *window);

/* Lets go of the window, which may then be destroyed. All GL state and objects stay, and so does the picture.
 */
void pumice_detach(PumiceContext *context);

/* Sets the size of a context that is off-screen or on Wayland. */
bool pumice_resize(PumiceContext *context, uint32_t width, uint32_t height);

/* The size that the next frame will have, as the user sees it, however the display is rotated. */
void pumice_get_size(PumiceContext *context, uint32_t *width, uint32_t *height);

/* Makes GL calls on this thread go to a context, or with NULL to none. Fails if another thread has it. */
bool pumice_make_current(PumiceContext *context);

/* Ends a frame and shows it if there is a window. Colour is kept; depth and stencil are not. False when out
 * of memory or when the device is lost. */
bool pumice_swap(PumiceContext *context);

/* Zero shows frames as fast as they come. By default they wait for the display. */
void pumice_set_swap_interval(PumiceContext *context, int interval);

/* A GL function by GL's name for it, or NULL. */
void (*pumice_get_proc_address(const char *name))(void);

/* Sets an option by its flag, such as "hud", before the first context is created. `pumice --help` lists them.
 */
bool pumice_set_option(const char *name, const char *value);

/* Where pipelines are kept from run to run. On Android nothing is kept without this call. */
bool pumice_set_cache_dir(const char *folder);

typedef enum PumiceLogLevel {
    PUMICE_LOG_ERROR,
    PUMICE_LOG_WARNING,
    PUMICE_LOG_INFO,
    PUMICE_LOG_DEBUG
} PumiceLogLevel;

/* Takes the log from stderr or logcat; NULL gives it back. The callback runs on any thread, gets a
 * PumiceLogLevel, and does not call Pumice. Repeated lines are throttled, counting from this call. */
void pumice_set_log_callback(void (*callback)(void *user, int level, const char *message), void *user);

/* Bracket a RenderDoc capture, with or without a window. `stem` is the file's name without its ending, or
 * NULL; the name of the file written is put in `path`. Both fail unless RenderDoc is in the process. */
bool pumice_begin_capture(PumiceContext *context, const char *stem);
bool pumice_end_capture(PumiceContext *context, char *path, size_t size);

/* Lists the Vulkan devices, the one chosen and what is emulated on it, a line at a time. */
bool pumice_describe(void (*line)(const char *text));

#ifdef __cplusplus
}
#endif

#endif
