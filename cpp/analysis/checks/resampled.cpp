#include "analysis/checks/resampled.h"

namespace ogive {
namespace {

Vector EstimatesOf(Assessment assessment) {
  Vector all;
  for (const Measure* measure : assessment.Measures())
    all.insert(all.end(), measure->estimate.begin(), measure->estimate.end());
  return all;
}

}  // namespace

AnswerMaker ResampleAssessment(AssessSpec spec, Assessment& result) {
  return
      [spec = std::move(spec), &result](const Fit& fit, const Table& table, const Weights& used) {
        result = Assess(fit, table, used, spec);
        ResampledAnswer answer{EstimatesOf(result)};
        answer.nulls.assign(answer.observed.size(), kNaN);
        answer.measure = [&fit, &result](const Fit& /*refit*/, const Table& rows,
                                         const Weights& weights) {
          return EstimatesOf(Assess(fit, rows, weights, result.settled));
        };
        answer.report = [&result](const std::vector<Figure>& figures) {
          const Figure* next = figures.data();
          for (Measure* measure : result.Measures()) {
            const size_t count = measure->estimate.size();
            *measure = {};
            for (size_t k = 0; k < count; ++k, ++next)
              measure->Add(next->estimate, next->std_error, next->low, next->high);
          }
        };
        return answer;
      };
}

}  // namespace ogive
