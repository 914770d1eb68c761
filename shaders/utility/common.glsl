#include "block.h"

layout(push_constant) uniform Utility {
    UtilityBlock constants;
};
