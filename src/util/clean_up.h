/* Putting off the driver's clean-up until its libraries are finalised, after the program's exit handlers.
 * Handlers run in the opposite order to their registration, and a shader compiler registers its own as it
 * goes, so a program's handler that drew would find the compiler half destroyed. A library is named by its
 * __dso_handle, as in the C++ ABI. */
#pragma once

#include "util/base.h"

/* A library that registers clean-up on this thread between these two is the driver's until it is finalised.
 * One thread at a time. */
void clean_up_begin_driver(void);
void clean_up_end_driver(void);

/* For the libraries that stand in front of __cxa_atexit. False if the C library is to have the function. */
EXPORT bool pumice_postpone_clean_up(void (*function)(void *), void *argument, void *library);

/* For those in front of __cxa_finalize. Runs what was postponed for the library, the latest first. */
EXPORT void pumice_run_clean_up(void *library);
