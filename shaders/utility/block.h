/* The push constants of the back end's own shaders, which cover their viewport. C and GLSL both compile this
 * file. */
#ifndef PUMICE_UTILITY_BLOCK_H
#define PUMICE_UTILITY_BLOCK_H

#include "../interface.h"

STRUCT(UtilityBlock)
{
    Vec4 block_size; /* xy: how many texels a total sums */
    Vec4 origins;    /* what to add to a fragment's place for the texel of each source */
    Vec4 factors[2];
    Vec4 bias;
};

#endif
