#include "winsys/x11/connection.h"

#include <X11/Xlib-xcb.h>
#include <X11/Xlibint.h>
#include <stdlib.h>

#include "util/log.h"
#include "util/os.h"
#include "winsys/x11/request.h"

struct FrameConnection {
    struct FrameConnection *next;
    Display *display;
    xcb_connection_t *own; /* NULL if it is the program's */
    unsigned users;
};

/* Connecting waits for as long as the program has the server grabbed, so a thread does it. Whichever of the
 * two is done with the attempt last frees it. */
typedef struct Attempt {
    Condition finished;
    xcb_connection_t *connection; /* NULL if it has failed */
    bool ignores_grabs, is_finished, is_given_up;
    char name[];
} Attempt;

static Mutex lock = MUTEX_INIT; /* guards the list, its counts of users, and attempts */
static FrameConnection *connections;

/* XTEST's GrabControl. Without it, a swap would wait for the end of its own program's grab. */
static bool ignore_grabs(xcb_connection_t *connection)
{
    static xcb_extension_t xtest = {.name = "XTEST"};
    struct {
        uint32_t header;
        uint8_t impervious, padding[3];
    } body = {.impervious = true};
    return x11_request(connection,
                       (X11Request){.extension = &xtest, .opcode = 3, .body = &body, .size = sizeof body});
}

static void *connect_to_server(void *argument)
{
    Attempt *attempt = argument;
    xcb_connection_t *connection = xcb_connect(attempt->name, NULL);
    const bool ignores_grabs = ignore_grabs(connection), is_open = !xcb_connection_has_error(connection);
    mutex_lock(&lock);
    const bool is_given_up = attempt->is_given_up;
    attempt->connection = is_open ? connection : NULL;
    attempt->ignores_grabs = ignores_grabs;
    attempt->is_finished = true;
    condition_broadcast(&attempt->finished);
    mutex_unlock(&lock);
    if (is_given_up || !is_open)
        xcb_disconnect(connection);
    if (is_given_up)
        free(attempt);
    return NULL;
}

/* NULL if it has failed or is taking too long. */
static Attempt *attempt_connection(const char *name)
{
    Attempt *attempt = calloc(1, sizeof *attempt + strlen(name) + 1);
    if (!attempt)
        return NULL;
    attempt->finished = (Condition)CONDITION_INIT;
    memcpy(attempt->name, name, strlen(name) + 1);
    Thread thread;
    if (!thread_start(&thread, "pumice-connect", connect_to_server, attempt)) {
        free(attempt);
        return NULL;
    }
    const uint64_t deadline = time_now() + SECOND;
    mutex_lock(&lock);
    for (uint64_t now; !attempt->is_finished && (now = time_now()) < deadline;)
        condition_wait_within(&attempt->finished, &lock, deadline - now);
    const bool is_finished = attempt->is_finished;
    attempt->is_given_up = !is_finished;
    mutex_unlock(&lock);
    (is_finished ? thread_join : thread_detach)(thread);
    return is_finished ? attempt : NULL;
}

/* NULL if the program's connection is the better or the only one. */
static xcb_connection_t *open_own(Display *display)
{
    Attempt *attempt = attempt_connection(DisplayString(display));
    xcb_connection_t *connection = attempt ? attempt->connection : NULL;
    const bool is_thread_safe = display->lock_fns;
    if (connection && !attempt->ignores_grabs && is_thread_safe) {
        xcb_disconnect(connection);
        connection = NULL;
    }
    if (!connection)
        log_message(LOG_INFO, "frames go over the program's own X connection");
    free(attempt);
    return connection;
}

static FrameConnection **link_to(const Display *display)
{
    FrameConnection **link = &connections;
    while (*link && (*link)->display != display)
        link = &(*link)->next;
    return link;
}

static void destroy(FrameConnection *connection)
{
    if (connection->own)
        xcb_disconnect(connection->own);
    free(connection);
}

/* Counts one more user of the display's connection. If there is none, `spare` becomes it. */
static FrameConnection *use(const Display *display, FrameConnection *spare)
{
    mutex_lock(&lock);
    FrameConnection **link = link_to(display);
    if (!*link)
        *link = spare;
    FrameConnection *connection = *link;
    if (connection)
        connection->users++;
    mutex_unlock(&lock);
    return connection;
}

FrameConnection *frame_connection_join(Display *display)
{
    FrameConnection *connection = use(display, NULL);
    if (connection)
        return connection;
    FrameConnection *spare = malloc(sizeof *spare);
    if (!spare)
        return NULL;
    /* Another thread may be first. */
    *spare = (FrameConnection){.display = display, .own = open_own(display)};
    connection = use(display, spare);
    if (connection != spare)
        destroy(spare);
    return connection;
}

void frame_connection_leave(FrameConnection *connection)
{
    mutex_lock(&lock);
    const bool is_last = --connection->users == 0;
    if (is_last)
        *link_to(connection->display) = connection->next;
    mutex_unlock(&lock);
    if (is_last)
        destroy(connection);
}

xcb_connection_t *frame_connection_xcb(const FrameConnection *connection)
{
    return connection->own ? connection->own : XGetXCBConnection(connection->display);
}
