// Optimise for speed.
#include "analysis/predict.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "analysis/patches.h"
#include "analysis/smooth_curves.h"
#include "core/limits.h"
#include "inference/band_spread.h"

namespace ogive {
namespace {

bool DependsOnBand(const Location& location, size_t banded) {
  for (const Dual& part : location) {
    for (const SparseEntry& entry : part.gradient) {
      if (entry.index < banded) return true;
    }
  }
  return false;
}

// Writes predictions into a band, row after row.
class Cells {
 public:
  Cells(const Fit& fit, const Predictor& predictor, double level, size_t first_seed, Band& out)
      : predictor_(predictor),
        estimates_(fit.predictive()),
        critical_(fit.estimates.Critical(level)),
        first_seed_(first_seed),
        out_(out) {}

  void FillRow(size_t row) {
    const Location location = predictor_.law().Locate(row);
    for (size_t k = 0; k < predictor_.width(); ++k) {
      const Dual working = predictor_.Working(row, k, location);
      if (!predictor_.jumps()) {
        Fill(row, k, working.value, std::isinf(working.value) ? 0 : estimates_.StdError(working));
        continue;
      }
      const size_t cell = row * predictor_.width() + k;
      out_.estimate[cell] = working.value;
      out_.low[cell] = predictor_.JumpingQuantile(row, k, location, critical_);
      out_.high[cell] = predictor_.JumpingQuantile(row, k, location, -critical_);
    }
  }

  void FillPatch(const Patch& patch) {
    const size_t parts = predictor_.law().Locate(patch.rows()[0]).size();
    if (patch.rows().size() < kFewRows || parts > 2 || !estimates_.covariance) {
      for (const size_t row : patch.rows()) FillRow(row);
      return;
    }
    const std::vector<Matrix> tables = Tabulate(patch);
    const size_t banded = estimates_.covariance->regression().rows();
    Vector shares;
    for (const size_t row : patch.rows()) {
      const Location location = predictor_.law().Locate(row);
      if (DependsOnBand(location, banded)) {
        FillRow(row);
        continue;
      }
      std::array<double, 2> variances{};
      for (size_t m = 0; m < parts; ++m) variances[m] = Variance(location[m]);
      const double twice_covariance =
          parts == 1 ? 0 : Variance(location[0] + location[1]) - variances[0] - variances[1];
      patch.Blend(row, shares);
      for (size_t k = 0; k < tables.size(); ++k) {
        const Matrix& table = tables[k];
        if (!std::isfinite(table(kValue, 0))) {
          Fill(row, k, table(kValue, 0), std::isinf(table(kValue, 0)) ? 0 : kNaN);
          continue;
        }
        const auto blend = [&](size_t line) {
          return Dot(table.row(line), shares.data(), shares.size());
        };
        double variance = blend(kOwnVariance);
        std::array<double, 2> slopes{};
        for (size_t m = 0; m < parts; ++m) {
          double covariance = 0;
          for (const auto& [index, slope] : location[m].gradient) {
            if (index >= kFirstIndependentInput || slope == 0) continue;

            covariance += slope * blend(kCovariances + index - banded);
          }
          slopes[m] = blend(kSlopes + m);
          variance += slopes[m] * (2 * covariance + slopes[m] * variances[m]);
        }
        variance += slopes[0] * slopes[1] * twice_covariance;
        Fill(row, k, blend(kValue), std::sqrt(std::max(variance, 0.0)));
      }
    }
  }

 private:
  // So few rows are predicted one by one.
  static constexpr size_t kFewRows = 50;
  // A column's value, its variance with the location held still, its slope in each part of the
  // location, and its covariance with each dense parameter.
  enum Line : size_t { kValue, kOwnVariance, kSlopes, kCovariances = kSlopes + 2 };

  double Variance(const Dual& quantity) const {
    const double std_error = estimates_.StdError(quantity);
    return std_error * std_error;
  }

  // For each column, those lines at each point.
  std::vector<Matrix> Tabulate(const Patch& patch) const {
    const Covariance& covariance = *estimates_.covariance;
    std::vector<Matrix> tables(predictor_.width(),
                               Matrix(kCovariances + covariance.dense().rows(), patch.points()));
    for (size_t point = 0; point < patch.points(); ++point) {
      const std::vector<Dual>& columns = patch.At(point);
      for (size_t k = 0; k < tables.size(); ++k) {
        Matrix& table = tables[k];
        SparseVector own;
        for (const SparseEntry& entry : columns[k].gradient) {
          if (entry.index < first_seed_) {
            own.push_back(entry);
          } else {
            table(kSlopes + entry.index - first_seed_, point) += entry.value;
          }
        }
        table(kValue, point) = columns[k].value;
        table(kOwnVariance, point) = covariance.Variance(own);
        const Vector with_dense = covariance.WithEachDense(own);
        for (size_t j = 0; j < with_dense.size(); ++j)
          table(kCovariances + j, point) = with_dense[j];
      }
    }
    return tables;
  }

  void Fill(size_t row, size_t column, double working, double spread) {
    const size_t cell = row * predictor_.width() + column;
    const Taylor quantity = predictor_.Back(working, column);
    const double one_end = predictor_.Back(working - critical_ * spread, column).value;
    const double other_end = predictor_.Back(working + critical_ * spread, column).value;
    out_.estimate[cell] = quantity.value;
    out_.std_error[cell] = spread == 0 ? 0 : std::abs(quantity.slope) * spread;
    out_.low[cell] = std::min(one_end, other_end);
    out_.high[cell] = std::max(one_end, other_end);
  }

  const Predictor& predictor_;
  const Estimates& estimates_;
  double critical_;
  size_t first_seed_;
  Band& out_;
};

}  // namespace

Prediction Predict(const Fit& fit, const Table& table, const PredictSpec& spec, double level) {
  Prediction result{.level = level};
  Warnings& warnings = result.warnings;
  const Predictor predictor(fit, table, spec, warnings);
  result.type = predictor.type();
  result.columns = predictor.columns();
  WarnBeyondKnots(fit, table, warnings);

  const size_t width = predictor.width();
  if (static_cast<double>(width) * static_cast<double>(table.rows()) > limits::kPredictionCells) {
    Fail(kTooLarge, table.rows(), " rows by ", width, " categories or times is more than ",
         limits::kPredictionCells, " predictions. Ask for fewer at once.");
  }
  const Law& law = predictor.law();
  if (law.support().has_effects) result.effects.emplace();
  for (size_t row = 0; result.effects && row < table.rows(); ++row)
    result.effects->push_back(law.Scope(row));

  Band& out = result.cells;
  for (Vector* part : {&out.estimate, &out.std_error, &out.low, &out.high})
    part->assign(table.rows() * width, kNaN);
  Patchwork patchwork(fit, table, predictor, Patchwork::Reading::kWorking);
  const std::vector<size_t>& incomplete = patchwork.incomplete();
  Cells cells(fit, predictor, level, patchwork.first_seed(), out);
  if (predictor.jumps()) {
    for (const size_t row : patchwork.complete()) cells.FillRow(row);
  } else {
    patchwork.ForEachPatch([&](const Patch& patch) { cells.FillPatch(patch); });
  }

  bool lacks_interval = false;
  for (size_t cell = 0; cell < out.low.size(); ++cell)
    lacks_interval |= std::isfinite(out.estimate[cell]) && std::isnan(out.low[cell]);
  if (lacks_interval && fit.predictive().covariance && fit.spec.variance == "sandwich") {
    warnings.Add("no-interval",
                 Cat("Some predictions have no interval, because with so many thresholds or ",
                     "baseline steps the fit does not keep all their sandwich covariances. Group ",
                     "the response into at most ", kShortBand, " values to get them."));
  }
  if (!incomplete.empty()) {
    warnings.Add("rows-dropped", Cat("A predictor is missing in ", table.NameRows(incomplete),
                                     ", so the prediction there is NaN."));
  }
  return result;
}

}  // namespace ogive
