/* Each test starts with no device, an upright screen of SIZE by SIZE and an empty log, and must leave nothing
 * allocated. */
#pragma once

#include "device/spy/spy.h"

extern PumiceContext *context;
extern char logged[8192]; /* a line for each message */

/* Makes `context`, with depth and stencil, current and projected to pixels. Any other has been destroyed. */
void open_context(void);
void close_context(void);

/* Finishes what has been asked for, and zeroes `calls`. */
void start_spying(void);

int count_in_log(const char *text);
