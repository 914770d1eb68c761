/* Occlusion queries. Each run of draws within a pass takes a slot of its submission's pool. */
#pragma once

#include "vk/stream.h"

/* Submits if the present submission has no slot left. */
MUST_CHECK bool query_make_room(Gpu *gpu);

/* Ends the run under way, and starts one for `query` unless that is NULL. */
MUST_CHECK bool query_switch_in_pass(Gpu *gpu, GpuQuery *query);
void query_end_in_pass(Gpu *gpu);

/* Adds a completed submission's counts to their queries. */
void queries_collect(Gpu *gpu, Submission *submission, bool executed);
