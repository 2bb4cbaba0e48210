#include "api/smooth_request.h"

#include <algorithm>

#include "api/spec_formulas.h"
#include "numeric/quantiles.h"
#include "numeric/rank.h"

namespace ogive {
namespace {

constexpr double kDefaultCandidates = 12;
constexpr double kObservationsPerCandidate = 15;

// `knots` is a count, positions, or what to choose them by.
void ReadKnotsOption(Options& spline, SplineCall& call) {
  const Value& knots = spline.values()["knots"];
  const bool has_candidates = call.candidates || call.candidate_count;
  if (knots.kind() == Value::Kind::kText) {
    call.criterion = spline.Choice("knots", {"aic", "bic", "qic"});
  } else if (knots.is_array() && !has_candidates) {
    call.knots = spline.Numbers("knots");
  } else if (!knots.is_null() && !has_candidates) {
    call.knot_count = spline.Integer("knots", 0, 0, SplineCall::kMostKnots);
  }
}

SmoothRequest ReadRequest(const Expression& expression, Options& spline) {
  SmoothRequest request{Deparse(expression), SplineCall::Read(expression)};
  SplineCall& call = request.call;
  if (call.degree || call.knot_count) {
    request.degree = call.degree.value_or(request.degree);
  } else {
    request.degree =
        spline.Integer("degree", SplineCall::kDefaultDegree, 1, SplineCall::kMostDegree);
  }
  if (!call.knots && !call.knot_count && call.criterion.empty()) ReadKnotsOption(spline, call);
  request.searched = !call.knots && !call.knot_count;
  if (!call.knots && !call.candidates) {
    request.evenly_spaced = spline.Choice("placement", {"quantile", "equal"}) == "equal";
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

SmoothRequests SmoothRequests::Read(const Value& spec) {
  std::vector<Expression> calls = SplineCalls(spec);
  std::erase_if(calls, [](const Expression& call) { return !call.is_call("s"); });
  if (calls.empty()) return {};
  // A spline baseline keeps the option to itself.
  const bool shared = !OptionIs(spec, "baseline", "spline");
  Options own(shared ? Value::Record({{"spline", spec["spline"]}}) : Value());
  Options& spline = own.Nested("spline");
  spline.RejectUnknown({"degree", "knots", "placement"});
  SmoothRequests asked{.spec = shared ? Without(spec, {"spline"}) : spec};
  Strings labels;
  for (const Expression& call : calls) {
    if (Contains(labels, Label(call))) {
      Fail(kBadFormula, Label(call), " is written in two ways. Give it the same arguments ",
           "everywhere, or use bs() for the second.");
    }
    labels.push_back(Label(call));
    if (CountKnotLists(call) > 0) continue;
    SmoothRequest request = ReadRequest(call, spline);
    const SplineCall written = SplineCall::Read(call);
    if (!written.knots || !written.degree) asked.terms.push_back(std::move(request));
  }
  own.RejectUnused("these s() terms");
  asked.criterion = AgreeOnCriterion(asked.terms, OptionIs(spec, "model", "gee"));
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
