#include <array>
#include <string_view>

#include "core/options.h"
#include "links/link.h"

namespace ogive {

LinkPointer LogitLink(), ProbitLink(), CloglogLink(), LoglogLink(), CauchitLink();
LinkPointer LogarithmicLink(double r);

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

std::string LinkName(const Value& link) {
  if (link.kind() != Value::Kind::kRecord) return link.AsText();
  const double r = link["logarithmic"].AsNumber();
  if (r == 0) return "cloglog";
  return r == 1 ? "logit" : Cat("logarithmic ", r);
}

LinkPointer LoadLink(const Value& link) {
  LinkPointer found;
  const std::string name = LinkName(link);
  for (const Entry& entry : kLinks) {
    if (entry.name == name) found = entry.make();
  }
  if (found) return found;
  const double r = link["logarithmic"].AsNumber();
  RequireIntact(r > 0);
  return LogarithmicLink(r);
}

LinkPointer ReadLink(Options& spec) {
  if (spec.values()["link"].kind() == Value::Kind::kRecord) {
    Options& family = spec.Nested("link");
    family.RejectUnknown({"logarithmic"});
    const Value& r = family.Take("logarithmic");
    if (r.kind() != Value::Kind::kNumber ||
        !(r.AsNumber() == 0 || (r.AsNumber() >= 1e-12 && r.AsNumber() <= 100))) {
      family.Refuse("logarithmic", "0, or a number from 1e-12 to 100");
    }
    return LoadLink(family.values());
  }
  Strings names;
  for (const Entry& entry : kLinks) names.emplace_back(entry.name);
  return LoadLink(spec.RecordedChoice("link", names));
}

}  // namespace ogive
