#include "api/link_option.h"

namespace ogive {

LinkChoice ReadLinkChoice(Options& spec) {
  Strings names;
  Strings families;
  Strings forms;
  for (const LinkKind& kind : LinkKinds()) {
    (kind.takes_parameter() ? families : names).emplace_back(kind.name);
    if (kind.takes_parameter()) forms.push_back(Cat("{ ", kind.name, ": ", kind.parameter, " }"));
  }
  const auto refuse = [&] {
    spec.Refuse("link",
                Cat(QuotedList(names, "or", names.size()), ", or else ", Join(forms, " or ")));
  };
  const Value& given = spec.values()["link"];
  if (given.kind() != Value::Kind::kRecord) {
    const bool is_name = given.kind() == Value::Kind::kText && Contains(names, given.AsText());
    if (!is_name && !given.is_null()) refuse();
    return {spec.Choice("link", names)};
  }
  Options& record = spec.Nested("link");
  record.RejectUnknown(families);
  std::erase_if(families, [&](const std::string& name) { return !record.Has(name); });
  if (families.size() != 1) refuse();
  const LinkKind& kind = *FindLinkKind(families.front());
  const Value& parameter = record.Take(kind.name);
  if (parameter.kind() != Value::Kind::kNumber || !kind.Admits(parameter.AsNumber())) {
    record.Refuse(kind.name, kind.Expected());
  }
  return {families.front(), parameter.AsNumber()};
}

}  // namespace ogive
