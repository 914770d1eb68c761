/* Counting the display's refreshes, by the Present extension. */
#include <X11/Xlib-xcb.h>
#include <stdlib.h>

#include "winsys/x11/request.h"
#include "winsys/x11/x11.h"

static xcb_extension_t present = {.name = "Present"};

enum { PRESENT_NOTIFY_MSC = 2, PRESENT_SELECT_INPUT = 3, COMPLETE_NOTIFY_MASK = 2, KIND_NOTIFY_MSC = 1 };

/* As XCB gives it, with its own sequence number after the first 32 bytes. */
typedef struct __attribute__((packed)) CompleteNotify {
    uint8_t header[10], kind, mode;
    uint32_t event, window, serial;
    uint64_t time;
    uint32_t sequence;
    uint64_t count;
} CompleteNotify;

static bool select_events(xcb_connection_t *connection, uint32_t id, Window window, uint32_t mask)
{
    uint32_t body[] = {0, id, (uint32_t)window, mask};
    return x11_request(connection, (X11Request){&present, PRESENT_SELECT_INPUT, body, sizeof body, NULL});
}

static bool ask(xcb_connection_t *connection, uint32_t id, Window window, uint64_t divisor,
                uint64_t remainder)
{
    struct {
        uint32_t header, window, serial, padding;
        uint64_t target, divisor, remainder;
    } body = {.window = (uint32_t)window, .serial = id, .divisor = divisor, .remainder = remainder};
    return x11_request(connection, (X11Request){&present, PRESENT_NOTIFY_MSC, &body, sizeof body, NULL});
}

/* The completions of a driver's presents come too. */
static bool await_answer(xcb_connection_t *connection, xcb_special_event_t *events, uint32_t id,
                         uint64_t *count)
{
    for (bool is_answer = false; !is_answer;) {
        CompleteNotify *event = (CompleteNotify *)xcb_wait_for_special_event(connection, events);
        if (!event)
            return false;
        is_answer = event->kind == KIND_NOTIFY_MSC && event->serial == id;
        *count = event->count;
        free(event);
    }
    return true;
}

/* For a server that does not count. */
static uint64_t await_clock(uint32_t divisor, uint32_t remainder)
{
    const uint64_t refresh = SECOND / 60, now = time_now() / refresh;
    if (!divisor)
        return now;
    const uint64_t next = now + 1 + (remainder + divisor - (now + 1) % divisor) % divisor;
    time_sleep_until(next * refresh);
    return next;
}

uint64_t x11_await_refresh(Display *display, Window window, uint32_t divisor, uint32_t remainder)
{
    xcb_connection_t *connection = XGetXCBConnection(display);
    const uint32_t id = xcb_generate_id(connection);
    xcb_special_event_t *events = xcb_register_for_special_xge(connection, &present, id, NULL);
    uint64_t count = 0;
    bool counted = false;
    if (events && select_events(connection, id, window, COMPLETE_NOTIFY_MASK)) {
        counted =
            ask(connection, id, window, divisor, remainder) && await_answer(connection, events, id, &count);
        select_events(connection, id, window, 0);
    }
    if (events)
        xcb_unregister_for_special_event(connection, events);
    return counted ? count : await_clock(divisor, remainder);
}
