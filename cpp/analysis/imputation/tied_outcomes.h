// What a cluster's other outcomes say of one row's, where the model has no random effect to carry
// it: under a working correlation, or with `serial`.
//
// Each outcome is put on a normal scale through its own fitted law, so that it is a number or a
// range there. Those normal variables are a part that the cluster shares plus a first-order
// autoregression. That leaves every row's law as the model has it, and takes the dependence from
// the data, whatever was assumed of it.
#pragma once

#include <optional>
#include <vector>

#include "model/model.h"
#include "numeric/random.h"

namespace ogive {

// An exact value has equal ends.
struct NormalRange {
  double low = 0;
  double high = 0;
};

class TiedOutcomes {
 public:
  static bool AppliesTo(const Spec& spec);
  explicit TiedOutcomes(ModelInput& input);

  // Rows of one turn do not bear on each other, so their gaps can be drawn at once.
  size_t turns() const { return is_timed_ ? 2 : 1; }
  size_t TurnOf(size_t row) const { return place_[row] % turns(); }

  // Takes each row's range, and draws the variables and their dependence anew.
  void Learn(std::vector<NormalRange> ranges, Random& random);
  // The log of how much likelier the other rows make an outcome with this range.
  double LogGain(size_t row, NormalRange range) const;
  // For a row whose covariates have changed. Call `Mix` after each turn.
  void Move(size_t row, NormalRange range, Random& random);
  void Mix(Random& random);

 private:
  struct Member {
    size_t row;
    size_t cluster;
    // Steps since the member before. Zero for a cluster's first, and without times.
    double lag;
    double value = 0;
  };
  struct Normal {
    double mean;
    double spread;
  };

  // How much of the member before is carried over to this one.
  double Carried(size_t place) const;
  Normal GivenOthers(size_t place) const;
  void Draw(size_t place, Random& random);
  void EstimateDependence();

  bool is_timed_;
  // By cluster and time. A row is there as often as its frequency says.
  std::vector<Member> members_;
  std::vector<size_t> place_;
  std::vector<NormalRange> ranges_;
  Vector shared_;
  // The variance of the shared part, and the autoregression of the rest.
  double share_ = 0;
  double persistence_ = 0;
};

}  // namespace ogive
