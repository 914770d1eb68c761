/* Occlusion queries. */
#pragma once

#include "gl/draw/tally.h"
#include "gl/gl.h"
#include "gl/names.h"

typedef struct QueryObject QueryObject;

typedef struct Queries {
    Names names;
    QueryObject *active;
    GpuQuery *counter; /* the active query's, or NULL; a change sets DIRTY_QUERY */
    Tally tally;       /* unless the device counts exactly */
} Queries;

void queries_release(GlContext *ctx);
