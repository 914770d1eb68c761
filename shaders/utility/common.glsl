#include "../layout.h"

layout(push_constant) uniform Utility {
    UtilityBlock constants;
};
