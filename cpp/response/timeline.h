// What a saved fit knows of its baselines apart from their heights: the strata, where the steps
// are, and how long each stratum was followed.
#pragma once

#include <string>
#include <vector>

#include "design/groups.h"
#include "response/survival_response.h"

namespace ogive {

// The groups of a strata() term, each with a baseline of its own. Without one, a single group.
class Strata {
 public:
  // Takes strata() out of the terms, and tells the frame what `Read` will need.
  Strata(Terms& terms, Frame& frame);
  static Strata Load(const Value& saved);
  Value Save() const;

  void Read(Frame& frame);

  bool is_stratified() const { return !columns_.empty(); }
  size_t size() const { return groups_.size(); }
  // The stratum of each row used.
  const Codes& codes() const { return groups_.codes; }
  // As `DesignOptions::strata` takes them.
  const Codes* design_codes() const { return is_stratified() ? &groups_.codes : nullptr; }
  // "sex=f"; empty without strata.
  std::string Label(size_t stratum) const { return is_stratified() ? groups_.Label(stratum) : ""; }
  // " in stratum sex=f" for a message; empty without strata.
  std::string Where(size_t stratum) const;
  // What nested models must share.
  std::string Form() const;
  // Empty without strata.
  Strings Labels() const;
  // The stratum of each row of new data; -1 where missing. An unseen one fails by name.
  Codes Match(const Table& table) const;

 private:
  Strata() = default;

  std::vector<Expression> columns_;
  Groups groups_;
};

struct Timeline {
  // With no steps yet.
  Timeline(Strata groups, const SurvivalResponse& response);
  // From and to the `state` of a fit.
  explicit Timeline(const Value& state);
  void Save(Value& state) const;

  // Steps are added in order of stratum, and within that of time.
  void AddStep(size_t stratum, double time);
  // A stratum's steps are those from `Begin(stratum)` up to `Begin(stratum + 1)`.
  size_t Begin(size_t stratum) const;
  // The first of a stratum's steps after `time`, or the end of them.
  size_t After(size_t stratum, double time) const;
  // The step that `time` differs from only by rounding error, or else `time`.
  double Snap(size_t stratum, double time) const;

  Strata strata;
  // The last time seen in each stratum.
  Vector follow_up;
  // Empty for a smooth baseline.
  Vector step_times;
  Codes step_strata;
};

}  // namespace ogive
