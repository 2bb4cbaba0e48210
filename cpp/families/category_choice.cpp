#include "families/category_choice.h"

#include <numeric>

namespace ogive {

CategoryChoice CategoryChoice::Read(const Levels& levels, Options& options) {
  const std::optional<Strings> wanted = options.Labels("categories");
  if (!wanted) {
    Codes all(levels.size());
    std::iota(all.begin(), all.end(), 0);
    return {std::move(all), levels.Save()};
  }
  const Codes places = levels.Find(*wanted);
  Vector values;
  Strings labels;
  for (size_t i = 0; i < places.size(); ++i) {
    if (places[i] < 0) {
      Fail(kBadOption, "Option \"categories\" lists ", Quote((*wanted)[i]),
           ", which the outcome does not have. It has ", QuotedList(levels.Labels()), ".");
    }
    labels.push_back(levels.Label(places[i]));
    if (!levels.values().empty()) values.push_back(levels.values()[places[i]]);
  }
  return {places, levels.values().empty() ? Value(labels) : Value(std::move(values))};
}

}  // namespace ogive
