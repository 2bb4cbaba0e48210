#include "layers/frailty/frailty_classes.h"

namespace ogive {

FittedClasses FittedClasses::Estimated(size_t classes, const Vector& parameters, size_t first) {
  FittedClasses fitted;
  for (size_t j = 1; j < classes; ++j) fitted.steps.push_back(Dual::Parameter(parameters, first++));
  for (size_t j = 2; j < classes; ++j)
    fitted.gaps.push_back(Exp(Dual::Parameter(parameters, first++)));
  return fitted;
}

std::vector<Atom> FittedClasses::At(const Dual& v) const {
  std::vector<Atom> atoms;
  for (Dual& log_share : LogShares(v, gaps)) {
    Dual f = atoms.empty() ? Dual() : atoms.back().f + steps[atoms.size() - 1];
    atoms.push_back({std::move(f), std::move(log_share)});
  }
  return atoms;
}

}  // namespace ogive
