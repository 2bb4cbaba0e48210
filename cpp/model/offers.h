#pragma once

#include <map>
#include <optional>
#include <string>

#include "core/text.h"

namespace ogive {

// Which options, values and features a model takes, and why not the others. What nobody has
// offered is refused. A later word overrides an earlier one, so a layer can amend its model's.
class Offers {
 public:
  // For a choice, the default comes first.
  void Offer(const std::string& option, Strings values = {});
  void OfferEach(const Strings& options);
  void Add(const std::string& option, const std::string& value);
  // Makes a value the default, if it is offered.
  void Prefer(const std::string& option, const std::string& value);

  // Reasons are whole sentences for the user, and say what would work.
  void Refuse(const std::string& option, std::string reason);
  void Refuse(const std::string& option, const std::string& value, std::string reason);
  // Offers it if `obstacle` is empty, and otherwise refuses it for that reason.
  void OfferUnless(const std::string& option, std::string obstacle);
  void AddUnless(const std::string& option, const std::string& value, std::string obstacle);

  bool Takes(const std::string& option, const std::string& value = "") const;
  Strings Values(const std::string& option) const;
  // Empty if nobody gave one.
  std::string Reason(const std::string& option, const std::string& value = "") const;

 private:
  struct Entry {
    bool offered = false;
    Strings values;
    // By value; under the empty one, for the option as a whole.
    std::map<std::string, std::string> reasons;
  };
  const Entry& Find(const std::string& option) const;

  std::map<std::string, Entry> entries_;
};

}  // namespace ogive
