#include <array>
#include <string_view>

#include "core/options.h"
#include "links/link.h"

namespace ogive {

LinkPointer LogitLink(), ProbitLink(), CloglogLink(), LoglogLink(), CauchitLink();

namespace {

struct Entry {
  std::string_view name;
  LinkPointer (*make)();
};

// The first is the default.
constexpr std::array kLinks{
    Entry{"logit", LogitLink},   Entry{"probit", ProbitLink},   Entry{"cloglog", CloglogLink},
    Entry{"loglog", LoglogLink}, Entry{"cauchit", CauchitLink},
};

}  // namespace

LinkPointer LoadLink(const Value& link) {
  LinkPointer found;
  for (const Entry& entry : kLinks) {
    if (entry.name == link.AsText()) found = entry.make();
  }
  RequireIntact(found != nullptr);
  return found;
}

LinkPointer ReadLink(Options& spec) {
  Strings names;
  for (const Entry& entry : kLinks) names.emplace_back(entry.name);
  return LoadLink(spec.RecordedChoice("link", names));
}

}  // namespace ogive
