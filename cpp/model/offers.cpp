#include "model/offers.h"

#include <algorithm>

namespace ogive {

void Offers::Offer(const std::string& option, Strings values) {
  entries_[option] = {true, std::move(values)};
}

void Offers::OfferEach(const Strings& options) {
  for (const std::string& option : options) Offer(option);
}

void Offers::Add(const std::string& option, const std::string& value) {
  Entry& entry = entries_[option];
  entry.offered = true;
  if (!Contains(entry.values, value)) entry.values.push_back(value);
}

void Offers::Prefer(const std::string& option, const std::string& value) {
  Strings& values = entries_[option].values;
  const auto place = std::find(values.begin(), values.end(), value);
  if (place != values.end()) std::rotate(values.begin(), place, place + 1);
}

void Offers::Refuse(const std::string& option, std::string reason) {
  entries_[option] = {.reasons = {{"", std::move(reason)}}};
}

void Offers::Refuse(const std::string& option, const std::string& value, std::string reason) {
  Entry& entry = entries_[option];
  std::erase(entry.values, value);
  entry.reasons[value] = std::move(reason);
}

void Offers::OfferUnless(const std::string& option, std::string obstacle) {
  obstacle.empty() ? Offer(option) : Refuse(option, std::move(obstacle));
}

void Offers::AddUnless(const std::string& option, const std::string& value, std::string obstacle) {
  obstacle.empty() ? Add(option, value) : Refuse(option, value, std::move(obstacle));
}

const Offers::Entry& Offers::Find(const std::string& option) const {
  static const Entry kUnheardOf;
  const auto found = entries_.find(option);
  return found == entries_.end() ? kUnheardOf : found->second;
}

bool Offers::Takes(const std::string& option, const std::string& value) const {
  const Entry& entry = Find(option);
  return entry.offered && (value.empty() || Contains(entry.values, value));
}

Strings Offers::Values(const std::string& option) const { return Find(option).values; }

std::string Offers::Reason(const std::string& option, const std::string& value) const {
  const Entry& entry = Find(option);
  auto found = entry.reasons.find(value);
  if (found == entry.reasons.end()) found = entry.reasons.find("");
  return found == entry.reasons.end() ? "" : found->second;
}

}  // namespace ogive
