// The fitted law of the outcome in some rows. Predictions, simulation and averages are all written
// against it, and it needs only a saved fit.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "design/encoding.h"
#include "design/frame.h"
#include "links/link.h"
#include "model/fit.h"
#include "numeric/random.h"

namespace ogive {

// What a law can be asked for. Each is a function of a `point`.
enum class Quantity {
  // x'b in the user's units. The point is a column of `Support::linear`.
  kLinear,
  // P(Y <= point), whose working value is called the index. A category's point is its place.
  kDistribution,
  // The probability of the point or, for a continuous outcome, the density there.
  kDensity,
  // The hazard rate or, for steps, the chance of an event at just that time among those at risk.
  kHazard,
  // Of a continuous outcome, the value at which the index reaches the point. `FirstReaching` serves
  // the others.
  kQuantile,
  // The point is a column of `Support::means`.
  kMean,
  // The chance of never having the event.
  kCured,
  // The chance of the event by the point, where other events can prevent it.
  kIncidence,
};

// A law gives each quantity on a working scale, on which a Wald interval is sensible. The way back
// is a link's distribution function, or exp, or nothing.
struct Scale {
  static Scale Logit() { return {MakeLink({"logit"})}; }
  static Scale Logs() { return {.logged = true}; }
  Taylor Back(double working) const;

  LinkPointer link;
  bool logged = false;
};

// A row's linear predictors, in internal units. They are kept apart from the quantities so that a
// layer can add to them in between.
using Location = std::vector<Dual>;

struct Support {
  // Empty unless the outcome is a category.
  Levels categories;
  Headings linear{{"linear"}};
  Headings means{{"mean"}};
  // Whether all the probability lies at `Law::Jump`s.
  bool is_discrete = false;
  // No outcome is below this.
  double origin = 0;
  // The times to predict at unless the user says. Empty if the user must.
  Vector usual_times;
  // Whether the law says anything of times after `Law::FollowUp`.
  bool extrapolates = true;
  // Whether to draw a time step by step, because the index need not rise or is slow to find.
  bool draws_by_hazards = false;
  // How many cuts the probability of one category involves.
  size_t cuts_in_cell = 1;
  // Whether the options `effects` and `frailty` of a prediction apply.
  bool has_effects = false;
  bool has_frailty = false;
};

// One simulation in progress. Its frame holds the law's rows.
struct Draws {
  Frame& frame;
  Random& random;
  // Each outcome is drawn given that it exceeds this. Empty without late entry.
  Vector entry;
  // Each row's linear predictors, with any latent effects.
  std::vector<Vector> locations;
  // Each row's latent error, on the scale of the index. Empty if they are independent.
  Vector errors;
};

class Law {
 public:
  virtual ~Law() = default;
  const Support& support() const { return support_; }

  // NaN if the row lacks a value that the law needs.
  virtual Location Locate(size_t row) const = 0;
  // On the working scale, so infinite where the quantity is at the end of its range.
  virtual Dual At(Quantity quantity, size_t row, double point, const Location& location) const = 0;
  virtual Scale ScaleOf(Quantity quantity) const = 0;

  // Where a discrete law has its probability, in increasing order. By default, at each category.
  virtual size_t CountJumps(size_t /*row*/) const { return support_.categories.size(); }
  virtual double Jump(size_t /*row*/, size_t k) const { return static_cast<double>(k); }
  // The last time that the fit saw rows like this one, and words for which those are.
  virtual double FollowUp(size_t /*row*/) const { return kInfinity; }
  virtual std::string Where(size_t /*row*/) const { return ""; }
  // Whom the row's quantities are for, if `Support::has_effects`: "cluster", "population" and so
  // on.
  virtual std::string Scope(size_t /*row*/) const { return ""; }

  // The columns, apart from the predictors, that say which rows are drawn together.
  virtual Strings JoiningColumns() const { return {}; }
  // Sets the locations, and draws whatever is latent.
  virtual void DrawLatent(Draws& draws) const;
  // For each outcome, a place, number or time in each row: Inf for an event that never comes. By
  // default, by inverting the distribution function.
  virtual std::vector<Vector> DrawOutcomes(Draws& draws) const;

 protected:
  Support& amend_support() { return support_; }

 private:
  Support support_;
};

using LawPointer = std::unique_ptr<const Law>;

// The base of a law that a layer makes of another. It passes on whatever it does not change.
class LayerLaw : public Law {
 public:
  explicit LayerLaw(LawPointer inner) : inner_(std::move(inner)) {
    amend_support() = inner_->support();
  }

  Location Locate(size_t row) const override { return inner_->Locate(row); }
  Scale ScaleOf(Quantity quantity) const override { return inner_->ScaleOf(quantity); }
  size_t CountJumps(size_t row) const final { return inner_->CountJumps(row); }
  double Jump(size_t row, size_t k) const final { return inner_->Jump(row, k); }
  double FollowUp(size_t row) const final { return inner_->FollowUp(row); }
  std::string Where(size_t row) const final { return inner_->Where(row); }
  Strings JoiningColumns() const override { return inner_->JoiningColumns(); }
  void DrawLatent(Draws& draws) const override { inner_->DrawLatent(draws); }
  std::vector<Vector> DrawOutcomes(Draws& draws) const final { return inner_->DrawOutcomes(draws); }

 protected:
  const Law& inner() const { return *inner_; }

 private:
  LawPointer inner_;
};

// The first jump of a discrete law at which `height` of the index reaches `target`; NaN if none.
double FirstReaching(const Law& law, size_t row, const Location& location, double target,
                     const std::function<double(const Dual& index)>& height);

// The chance that the row's outcome exceeds its entry, at its location in `draws`.
double ChanceOfEntry(const Law& law, const Draws& draws, size_t row);

}  // namespace ogive
