#pragma once

#include <algorithm>
#include <vector>

#include "links/link.h"

namespace ogive {

// Every link, with each family at two values of its parameter.
inline std::vector<LinkChoice> EveryLink() {
  std::vector<LinkChoice> choices;
  for (const LinkKind& kind : LinkKinds()) {
    if (!kind.takes_parameter()) {
      choices.push_back({std::string(kind.name)});
      continue;
    }
    for (const double value : {2.5, 30.0}) {
      choices.push_back({std::string(kind.name), std::clamp(value, kind.least, kind.most)});
    }
  }
  return choices;
}

}  // namespace ogive
