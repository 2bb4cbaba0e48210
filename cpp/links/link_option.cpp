// Between `spec.link` and a `LinkChoice`.
#include "core/options.h"
#include "links/link.h"

namespace ogive {

LinkChoice LoadLinkChoice(const Value& link) {
  if (link.kind() != Value::Kind::kRecord) {
    const LinkKind* kind = FindLinkKind(link.AsText());
    RequireIntact(kind != nullptr && !kind->takes_parameter());
    return {link.AsText()};
  }
  LinkChoice choice;
  for (const LinkKind& kind : LinkKinds()) {
    if (link[kind.name].is_null()) continue;
    choice = {std::string(kind.name), link[kind.name].AsNumber()};
    RequireIntact(kind.Admits(choice.parameter));
  }
  RequireIntact(!choice.name.empty());
  return choice;
}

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
    return {spec.RecordedChoice("link", names)};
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

LinkPointer LoadLink(const Value& link) { return MakeLink(LoadLinkChoice(link)); }
std::string LinkName(const Value& link) { return LinkName(LoadLinkChoice(link)); }
LinkPointer ReadLink(Options& spec) { return MakeLink(ReadLinkChoice(spec)); }

}  // namespace ogive
