#include "analysis/averages/resampled.h"

#include <memory>

#include "analysis/averages/standardised.h"

namespace ogive {
namespace {

struct Original {
  Original(const Fit& fit, const Table& table, const AverageSpec& spec, const Weights& weights)
      : question(fit, table, spec, warnings), found(question, fit, table, weights, {}) {}

  Warnings warnings;
  Question question;
  Standardised found;
};

Vector ValuesOf(const Standardised& found) {
  Vector values;
  for (const Estimand& estimand : found.estimands) values.push_back(estimand.quantity.value);
  return values;
}

}  // namespace

AnswerMaker ResampleAverages(AverageSpec spec, Averages& result) {
  return
      [spec = std::move(spec), &result](const Fit& fit, const Table& table, const Weights& used) {
        const auto original = std::make_shared<const Original>(fit, table, spec, used);
        ResampledAnswer answer{ValuesOf(original->found)};
        for (const Estimand& estimand : original->found.estimands)
          answer.nulls.push_back(estimand.null);
        answer.measure = [original](const Fit& refit, const Table& rows, const Weights& weights) {
          const Standardised found(original->question, refit, rows, weights, {});
          return found.Matches(original->found) ? ValuesOf(found) : Vector();
        };
        answer.report = [original, &fit, &result](const std::vector<Figure>& figures) {
          result = original->found.Filled(figures);
          for (const Warning& warning : original->warnings.list())
            result.warnings.Add(warning.code, warning.message);
          WarnOfAverages(fit, original->question.spec, result);
        };
        return answer;
      };
}

}  // namespace ogive
