#pragma once

#include "core/value.h"

namespace ogive {

// The spec with cluster(id) moved from its formula to the option `cluster`.
Value WithClusterAsOption(Value spec);

}  // namespace ogive
