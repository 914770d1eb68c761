/* Debian's Android headers lack this one. Pumice and its sample only pass a window on, and call nothing of
 * it. */
#pragma once

typedef struct ANativeWindow ANativeWindow;

typedef struct ARect {
    int left, top, right, bottom;
} ARect;
