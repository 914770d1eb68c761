#include "winsys/x11/request.h"

#include <stdlib.h>
#include <sys/uio.h>
#include <unistd.h>

bool x11_request(xcb_connection_t *connection, X11Request request)
{
    const xcb_query_extension_reply_t *extension = xcb_get_extension_data(connection, request.extension);
    if (!extension || !extension->present) {
        if (request.descriptor)
            close(*request.descriptor);
        return false;
    }
    const xcb_protocol_request_t description = {
        .count = 1, .ext = request.extension, .opcode = request.opcode, .isvoid = 1};
    struct iovec parts[3] = {
        [2] = {.iov_base = request.body, .iov_len = request.size}}; /* XCB uses the two before */
    const xcb_void_cookie_t cookie = {xcb_send_request_with_fds(connection, XCB_REQUEST_CHECKED, parts + 2,
                                                                &description, request.descriptor != NULL,
                                                                request.descriptor)};
    xcb_generic_error_t *error = xcb_request_check(connection, cookie);
    const bool ok = !error && !xcb_connection_has_error(connection);
    free(error);
    return ok;
}
