/* Requests of X's extensions. The few that we make do not merit a library each. */
#pragma once

#include <xcb/xcb.h>
#include <xcb/xcbext.h>

#include "util/base.h"

typedef struct X11Request {
    xcb_extension_t *extension;
    uint8_t opcode;
    void *body; /* XCB fills in its first four bytes */
    size_t size;
    int *descriptor; /* to pass and close; or NULL */
} X11Request;

/* Makes a request that has no reply, and waits for the server. False if that lacks the extension or raises an
 * error, which the program does not hear of. */
bool x11_request(xcb_connection_t *connection, X11Request request);

/* Has the errors of a checked request dropped. */
static inline void x11_ignore(xcb_connection_t *connection, xcb_void_cookie_t cookie)
{
    xcb_discard_reply(connection, cookie.sequence);
}
