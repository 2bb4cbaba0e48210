// Optimise for balance.
#include "layers/frailty/frailty_likelihood.h"

#include <cmath>

namespace ogive {

FrailtyLikelihood::FrailtyLikelihood(const FrailtyUnits& units, const DesignMatrix& law)
    : units_(units),
      law_(law),
      shape_(InformationBuilder::Shape(units.rows.Shape(), law.columns.size() + units.first_law() -
                                                               units.structure.first_loading)),
      start_(units.rows.Start()) {
  units.AppendClasses(1, start_);
  start_.resize(shape_.size());
}

FrailtyLikelihood FrailtyLikelihood::From(Vector start) const {
  FrailtyLikelihood moved = *this;
  moved.start_ = std::move(start);
  return moved;
}

double FrailtyLikelihood::noise() const {
  if (units_.rows.noise() > 0) return units_.rows.noise();
  const bool closed = units_.kind == FrailtyKind::kBinary ||
                      (units_.kind == FrailtyKind::kGamma && units_.is_proportional);
  if (closed) return 0;
  return 1e-9 * (units_.is_shared() ? static_cast<double>(units_.count) : total_weight());
}

FrailtyLikelihood FrailtyLikelihood::Completed(const std::vector<Imputed>& imputed) const {
  FrailtyLikelihood completed = *this;
  completed.imputed_ = &imputed;
  return completed;
}

FrailtyLaw FrailtyLikelihood::LawOf(const FrailtyTerm& term, const Vector& parameters) const {
  double v = law_.OffsetAt(term.row());
  for (size_t j = 0; j < law_.columns.size(); ++j) {
    v += law_.columns[j][term.row()] * parameters[units_.first_law() + j];
  }
  return {units_.kind, v};
}

double FrailtyLikelihood::Evaluate(const Vector& parameters, Derivatives* derivatives) const {
  // A negative size would only exchange two classes.
  if (!units_.rows.Admits(parameters) || !units_.Admits(parameters)) return -kInfinity;
  if (derivatives != nullptr) *derivatives = Derivatives(shape_);
  if (units_.two_classes && imputed_ == nullptr)
    return units_.two_classes->Evaluate(law_, parameters, derivatives);
  std::optional<InformationBuilder> builder;
  if (derivatives != nullptr) builder.emplace(derivatives->information);
  const Depth depth = builder ? Depth::kInformation : Depth::kValue;
  InformationBuilder* information = builder ? &*builder : nullptr;
  FrailtyIntegral integral(units_, parameters);
  double log_lik = 0;
  for (const FrailtyTerm& term : units_.terms) {
    const FrailtyLaw law = LawOf(term, parameters);
    if (!law.is_usable()) return -kInfinity;
    const Taylor in_law =
        imputed_ != nullptr && term.count > 0
            ? integral.Average(term, law, (*imputed_)[term.unit], depth, information)
            : integral.Integrate(term, law, depth, information);
    log_lik += term.count * in_law.value;
    if (!std::isfinite(log_lik)) return -kInfinity;
    if (builder) AddLawDerivatives(term, in_law, integral, *derivatives);
  }
  if (builder) builder->Finish();
  return log_lik;
}

void FrailtyLikelihood::AddLawDerivatives(const FrailtyTerm& term, const Taylor& in_law,
                                          const FrailtyIntegral& integral,
                                          Derivatives& total) const {
  const std::vector<size_t>& touched = integral.parameters();
  for (size_t k = 0; k < touched.size(); ++k) {
    total.gradient[touched[k]] += term.count * integral.gradient()[k];
  }
  const size_t first = units_.first_law();
  for (size_t j = 0; j < law_.columns.size(); ++j) {
    const double weight = term.count * law_.columns[j][term.row()];
    total.gradient[first + j] += weight * in_law.slope;
    for (size_t k = 0; k < touched.size(); ++k) {
      total.information(first + j, touched[k]) -= weight * integral.crossed()[k];
    }
    for (size_t k = 0; k <= j; ++k) {
      total.information(first + j, first + k) -=
          weight * in_law.curvature * law_.columns[k][term.row()];
    }
  }
}

std::vector<SparseVector> FrailtyLikelihood::UnitScores(const Vector& parameters) const {
  std::vector<SparseVector> scores(units_.count);
  FrailtyIntegral integral(units_, parameters);
  for (const FrailtyTerm& term : units_.terms) {
    const double sign = term.count > 0 ? 1 : -1;
    const Taylor in_law =
        integral.Integrate(term, LawOf(term, parameters), Depth::kGradient, nullptr);
    SparseVector& score = scores[term.unit];
    for (size_t k = 0; k < integral.parameters().size(); ++k) {
      score.push_back({integral.parameters()[k], sign * integral.gradient()[k]});
    }
    for (size_t j = 0; j < law_.columns.size(); ++j) {
      score.push_back({units_.first_law() + j, sign * in_law.slope * law_.columns[j][term.row()]});
    }
  }
  return scores;
}

std::vector<Imputed> FrailtyLikelihood::Weigh(const Vector& parameters) const {
  std::vector<Imputed> posteriors;
  FrailtyIntegral integral(units_, parameters);
  for (size_t unit = 0; unit < units_.count; ++unit) {
    const FrailtyTerm& term = units_.terms[unit];
    posteriors.push_back(integral.Weigh(term, LawOf(term, parameters)));
  }
  return posteriors;
}

std::vector<Imputed> FrailtyLikelihood::Draw(const Vector& parameters,
                                             std::optional<size_t> even_draws,
                                             Random& random) const {
  std::vector<Imputed> imputed;
  FrailtyIntegral integral(units_, parameters);
  for (size_t unit = 0; unit < units_.count; ++unit) {
    const FrailtyTerm& term = units_.terms[unit];
    imputed.push_back(integral.Draw(term, LawOf(term, parameters), even_draws, random));
  }
  return imputed;
}

}  // namespace ogive
