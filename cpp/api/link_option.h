#pragma once

#include "core/options.h"
#include "links/link.h"

namespace ogive {

// The option `link`: a name, or { family: parameter }.
LinkChoice ReadLinkChoice(Options& spec);

}  // namespace ogive
