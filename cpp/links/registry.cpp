// `LinkKinds` itself is written by links.cmake.
#include "core/error.h"
#include "links/link.h"

namespace ogive {

std::string LinkKind::Expected() const { return Cat("a number from ", least, " to ", most); }

const LinkKind* FindLinkKind(std::string_view name) {
  for (const LinkKind& kind : LinkKinds()) {
    if (kind.name == name) return &kind;
  }
  return nullptr;
}

LinkPointer MakeLink(const LinkChoice& choice) {
  const LinkKind* kind = FindLinkKind(choice.name);
  if (kind == nullptr || (kind->takes_parameter() && !kind->Admits(choice.parameter))) {
    Fail(kInternal, "There is no link ", Quote(choice.name), " with this parameter.");
  }
  return kind->make(choice.parameter);
}

std::string LinkName(const LinkChoice& choice) {
  if (std::isnan(choice.parameter)) return choice.name;
  const std::optional<double> r = MakeLink(choice)->logarithmic();
  if (r == 0.0) return "cloglog";
  return r == 1.0 ? "logit" : Cat(choice.name, " ", choice.parameter);
}

}  // namespace ogive
