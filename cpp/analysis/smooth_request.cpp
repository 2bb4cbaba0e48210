#include "analysis/smooth_request.h"

#include <algorithm>
#include <utility>

#include "model/spec_formulas.h"
#include "numeric/quantiles.h"
#include "numeric/rank.h"

namespace ogive {
namespace {

constexpr double kDefaultCandidates = 12;
constexpr double kObservationsPerCandidate = 15;

// A term takes from the option `spline` what it does not say itself, and strikes that from
// `unused`.
SmoothRequest ReadRequest(const Expression& expression, const SplineSpec& spline, Strings& unused) {
  SmoothRequest request{Deparse(expression), SplineCall::Read(expression)};
  SplineCall& call = request.call;
  if (!call.degree && !call.knot_count) {
    call.degree = spline.degree;
    std::erase(unused, "degree");
  }
  request.degree = call.degree.value_or(request.degree);
  const bool has_candidates = call.candidates || call.candidate_count;
  if (!call.knots && !call.knot_count && call.criterion.empty() &&
      !(has_candidates && spline.criterion.empty())) {
    call.criterion = spline.criterion;
    call.knots = spline.positions;
    call.knot_count = spline.count;
    std::erase(unused, "knots");
  }
  request.searched = !call.knots && !call.knot_count;
  if (!call.knots && !call.candidates) {
    request.evenly_spaced = spline.placement == "equal";
    std::erase(unused, "placement");
  }
  return request;
}

std::string AgreeOnCriterion(const std::vector<SmoothRequest>& terms, bool gee) {
  std::string criterion;
  for (const SmoothRequest& term : terms) {
    if (term.call.criterion.empty()) continue;
    if (!criterion.empty() && criterion != term.call.criterion) {
      Fail(kBadFormula, "The knots of all s() terms are chosen together, so give one criterion.");
    }
    criterion = term.call.criterion;
  }
  if (!criterion.empty() && gee != (criterion == "qic")) {
    Fail(kBadOption,
         "Knots are chosen by \"qic\" in a gee, which has no likelihood, and by \"aic\" ",
         "or \"bic\" in other models. Remove ", Quote(criterion), ".");
  }
  if (std::none_of(terms.begin(), terms.end(), [](const auto& term) { return term.searched; })) {
    return "";
  }
  if (!criterion.empty()) return criterion;
  return gee ? "qic" : "aic";
}

}  // namespace

SmoothRequests SmoothRequests::Read(const Spec& spec, const Description& model) {
  std::vector<Expression> calls = SplineCalls(spec);
  std::erase_if(calls, [](const Expression& call) { return !call.is_call("s"); });
  if (calls.empty()) return {};
  // A spline baseline keeps the option to itself.
  SmoothRequests asked{.spec = spec};
  const SplineSpec spline =
      (model.offers.Takes("spline.boundary") ? std::nullopt : std::exchange(asked.spec.spline, {}))
          .value_or(SplineSpec());
  Strings unused;
  if (spline.degree) unused.emplace_back("degree");
  if (spline.count || spline.positions || !spline.criterion.empty()) unused.emplace_back("knots");
  if (!spline.placement.empty()) unused.emplace_back("placement");
  Strings labels;
  for (const Expression& call : calls) {
    if (Contains(labels, Label(call))) {
      Fail(kBadFormula, Label(call), " is written in two ways. Give it the same arguments ",
           "everywhere, or use bs() for the second.");
    }
    labels.push_back(Label(call));
    if (CountKnotLists(call) > 0) continue;
    SmoothRequest request = ReadRequest(call, spline, unused);
    const SplineCall written = SplineCall::Read(call);
    if (!written.knots || !written.degree) asked.terms.push_back(std::move(request));
  }
  if (!unused.empty())
    Fail(kBadOption, "Option ", Quote(Cat("spline.", unused[0])),
         " does not apply to these s() terms. Remove it.");
  asked.criterion =
      AgreeOnCriterion(asked.terms, model.traits.criterion == Criterion::kEstimatingEquations);
  return asked;
}

void SmoothRequest::Place(Frame& frame) {
  Vector values = frame.TakeNumbers(call.argument, "the argument of a spline");
  Vector weights = frame.weights();
  const Vector distinct = Rank(values).distinct;
  if (distinct.size() < 2) return;
  for (size_t row = 0; row < values.size(); ++row) {
    if (std::isnan(values[row])) values[row] = weights[row] = 0;
  }
  const double low = distinct.front();
  const double high = distinct.back();
  degree = std::min(degree, distinct.size() - 1);
  if (call.knots) {
    candidates = *call.knots;
    return;
  }
  if (call.candidates) {
    candidates = *call.candidates;
  } else {
    const double observations = std::max(Sum(weights), static_cast<double>(values.size()));
    const double supported = std::min({kDefaultCandidates, observations / kObservationsPerCandidate,
                                       static_cast<double>(distinct.size() - 1 - degree)});
    const size_t count =
        call.knot_count.value_or(call.candidate_count.value_or(static_cast<size_t>(supported)));
    candidates = EvenQuantiles(values, weights, count);
    for (size_t k = 0; k < count && evenly_spaced; ++k) {
      candidates[k] =
          low + (high - low) * static_cast<double>(k + 1) / static_cast<double>(count + 1);
    }
  }
  std::erase_if(candidates, [&](double knot) { return knot <= low || knot >= high; });
  candidates.erase(std::unique(candidates.begin(), candidates.end()), candidates.end());
}

}  // namespace ogive
