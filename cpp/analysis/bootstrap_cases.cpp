#include "analysis/bootstrap_cases.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "design/cluster_level.h"
#include "design/evaluate.h"
#include "design/groups.h"
#include "design/survey_design.h"
#include "formula/parser.h"
#include "formula/surv_call.h"
#include "inference/few_clusters.h"
#include "numeric/multinomial_draw.h"

namespace ogive {
namespace {

// Those of `cluster`, and then of each ( | ) term.
std::vector<Groups> ReadGroupings(const Spec& spec, const Terms& right, Frame& frame) {
  std::vector<Groups> groupings;
  if (spec.cluster)
    groupings.push_back(ReadGroups({Expression::ColumnNamed(*spec.cluster)}, frame));
  for (const Expression& bar : right.random) {
    const Terms factors = ExpandTerms(bar.arguments[1], {});
    for (const Term& term : factors.terms) {
      std::vector<Expression> columns;
      for (const size_t v : term) columns.push_back(factors.variables[v]);
      groupings.push_back(ReadGroups(columns, frame));
    }
  }
  return groupings;
}

const Groups& Outermost(const std::vector<Groups>& groupings) {
  for (const Groups& outer : groupings) {
    const auto is_inside = [&](const Groups& inner) { return IsNested(inner, outer); };
    if (std::all_of(groupings.begin(), groupings.end(), is_inside)) return outer;
  }
  Fail(kBadOption, "The grouping factors are crossed, so the rows do not fall into independent ",
       "units that could be resampled. Use type \"parametric\".");
}

// Rows that start where others stop are pieces of one subject's follow-up.
void RefuseStartStop(const Expression& response, const char* option, Frame& frame) {
  if (!response.is_call("Surv") && !response.is_call("Interval")) return;
  const SurvCall call = SurvCall::Read(response);
  if (call.entry == nullptr) return;
  const EditedTable used(frame.table(), frame.TableRows());
  std::map<double, size_t> exits;
  for (const double exit : ToNumbers(Evaluate(*call.time, used), used, "a time")) {
    if (!std::isnan(exit)) ++exits[exit];
  }
  const Vector entries = EvaluateFinite(*call.entry, used);
  const double origin = *std::min_element(entries.begin(), entries.end());
  size_t late = 0;
  size_t joined = 0;
  for (const double entry : entries) {
    if (entry == origin) continue;
    ++late;
    const auto exit = exits.find(entry);
    if (exit == exits.end() || exit->second == 0) continue;
    --exit->second;
    ++joined;
  }
  if (2 * joined > late) {
    Fail(kBadOption, "Rows start where others stop, so a subject seems to have several, which ",
         "must be resampled together. Name the column that identifies a subject in ", Quote(option),
         ".");
  }
  if (late == 0) return;
  frame.warnings().Add(
      "assumed", Cat("Each row was resampled as a subject of its own. If a subject has several "
                     "rows, name the column that identifies it in ",
                     Quote(option), "."));
}

void WarnOfMatchedSets(const Terms& right, Frame& frame) {
  constexpr double kFewInStratum = 10;
  if (right.strata.empty()) return;
  const auto strata = static_cast<double>(ReadGroups(right.strata, frame).size());
  if (frame.total_weight() >= kFewInStratum * strata) return;
  frame.warnings().Add("assumed",
                       "Rows were resampled singly, which breaks up strata as small as these. If "
                       "they are matched sets, name their column in \"cluster\".");
}

// The same rows, with the weights that `draw` gives to those used.
Resampler Reweighting(Frozen frozen, Frame& frame, Weights::Kind kind,
                      std::function<Vector(Random&)> draw) {
  const Table& table = frame.table();
  return {std::move(frozen),
          [&table, kind, used = frame.TableRows(), draw = std::move(draw)](Random& random) {
            Resample resample{{table, RowsWhere(table.rows(), [](size_t) { return true; })},
                              {Vector(table.rows()), kind}};
            const Vector weights = draw(random);
            for (size_t i = 0; i < used.size(); ++i) resample.weights.values[used[i]] = weights[i];
            return resample;
          }};
}

// Makes each grouping, and with `strata` each stratum, one of its own in every copy of a cluster.
void TellCopiesApart(const Expression& copy, bool strata, Expression& node) {
  if (node.is_call("|") || node.is_call("||")) {
    node.arguments[1] = Expression::Call(":", {Expression::Call("(", {node.arguments[1]}), copy});
  } else if (node.is_call("strata")) {
    if (strata) node.arguments.push_back(copy);
  } else {
    for (Expression& argument : node.arguments) TellCopiesApart(copy, strata, argument);
  }
}

// A cluster that is drawn again is appended to the table as a new one. Rows that are not drawn stay
// with no weight, so that whatever is read from a whole column, such as its coding, is the same.
class ClusterDraws {
 public:
  // `sizes` says how many clusters each stands for.
  ClusterDraws(Frame& frame, const Groups& clusters, Vector sizes)
      : table_(frame.table()), members_(clusters.size()), sizes_(std::move(sizes)) {
    const std::vector<size_t> used = frame.TableRows();
    for (size_t i = 0; i < used.size(); ++i) {
      members_[clusters.codes[i]].push_back(
          {used[i], frame.weights()[i] / sizes_[clusters.codes[i]]});
    }
  }

  std::string copy_name() const { return UnusedName("copy", table_); }
  std::string cluster_name() const { return UnusedName("cluster", table_); }

  Resample operator()(Random& random) const {
    std::vector<size_t> rows = RowsWhere(table_.rows(), [](size_t) { return true; });
    Vector weights(rows.size());
    Vector copies(rows.size());
    Vector labels(rows.size());
    const Vector counts = DrawCounts(sizes_, Sum(sizes_), random);
    double label = 0;
    for (size_t cluster = 0; cluster < counts.size(); ++cluster) {
      for (size_t copy = 0; copy < static_cast<size_t>(counts[cluster]); ++copy) {
        label += 1;
        for (const auto& [row, weight] : members_[cluster]) {
          if (copy == 0) {
            weights[row] = weight;
            labels[row] = label;
            continue;
          }
          rows.push_back(row);
          weights.push_back(weight);
          labels.push_back(label);
          copies.push_back(static_cast<double>(copy));
        }
      }
    }
    Resample resample{{table_, std::move(rows)}, {std::move(weights)}};
    resample.table.Put(Column::OfNumbers(copy_name(), std::move(copies)));
    resample.table.Put(Column::OfNumbers(cluster_name(), std::move(labels)));
    return resample;
  }

 private:
  const Table& table_;
  // Each cluster's rows of the table, with their weights.
  std::vector<SparseVector> members_;
  Vector sizes_;
};

CaseResampler ResampleClusters(Frozen frozen, const Groups& clusters, const Terms& right,
                               ModelInput& input) {
  Frame& frame = input.frame;
  const std::string name = Join(clusters.names, ":");
  // A weight counts whole series, but otherwise members of a cluster.
  Vector sizes(clusters.size(), 1);
  if (input.spec.serial) {
    RequireWholeWeights(input);
    for (size_t row = 0; row < frame.rows(); ++row)
      sizes[clusters.codes[row]] = std::round(frame.weights()[row]);
  } else {
    WarnOfFewClusters(name, clusters.codes, clusters.size(), frame.weights(), input.warnings);
  }
  const double units = Sum(sizes);
  const ClusterDraws draws(frame, clusters, std::move(sizes));

  const bool holds_strata = input.traits.outcome == Outcome::kTime && !right.strata.empty() &&
                            IsNested(ReadGroups(right.strata, frame), clusters);
  Expression formula = Parse(frozen.spec.formula);
  TellCopiesApart(Expression::ColumnNamed(draws.copy_name()), holds_strata, formula.arguments[1]);
  frozen.spec.formula = Deparse(formula);
  // A test such as x > median(x) would pick other rows in a resample.
  if (frozen.spec.frame.subset) frozen.spec.frame.subset = Cat(draws.cluster_name(), " > 0");
  if (frozen.spec.cluster) frozen.spec.cluster = draws.cluster_name();
  return {{std::move(frozen), draws}, name, units};
}

// Rao and Wu (1988): of a stratum's n clusters, n - 1 are drawn. The weights are then rescaled so
// that a total has the design's variance.
Vector DrawSurveyWeights(const SurveyDesign& design, Vector weights, Random& random) {
  Vector factors;
  for (size_t h = 0; h < design.strata.size(); ++h) {
    const auto [n, inflation] = design.strata[h];
    Vector sizes;
    for (size_t c = factors.size(); c < design.clusters(); ++c) {
      if (static_cast<size_t>(design.stratum_of_cluster[c]) != h) break;
      sizes.push_back(1);
    }
    // Those outside the domain are drawn too.
    sizes.push_back(n - Sum(sizes));
    Vector counts = DrawCounts(sizes, n - 1, random);
    counts.pop_back();
    // The root of the share that was not sampled. Without a correction, exactly one.
    const double pull = inflation == n / (n - 1) ? 1 : std::sqrt(inflation * (n - 1) / n);
    for (const double count : counts)
      factors.push_back(inflation == 0 ? 1 : 1 - pull + pull * count * n / (n - 1));
  }
  for (size_t row = 0; row < weights.size(); ++row)
    weights[row] *= factors[design.cluster_of_row[row]];
  return weights;
}

CaseResampler ResampleSurvey(Frozen frozen, const Formula& formula, ModelInput& input) {
  constexpr double kFewDegrees = 30;
  const Spec& spec = input.spec;
  if (!formula.right.random.empty() ||
      (input.traits.models_clusters && spec.cluster && spec.correlation != "independence")) {
    Fail(kBadOption, "A survey's bootstrap reweights single rows, which this model ties together. ",
         "Use the fit's own errors, or remove the random terms or the working correlation.");
  }
  const std::shared_ptr<const SurveyDesign> design = input.units->survey;
  if (!spec.frame.survey->cluster) RefuseStartStop(formula.response, "survey.cluster", input.frame);
  if (design->df() < kFewDegrees) {
    input.warnings.Add("few-clusters",
                       Cat("The design has only ", design->df(), " degrees of freedom, which ",
                           "percentile intervals do not allow for. The fit's own intervals do."));
  }
  return {Reweighting(std::move(frozen), input.frame, Weights::Kind::kSampling,
                      [design, weights = input.frame.weights()](Random& random) {
                        return DrawSurveyWeights(*design, weights, random);
                      }),
          spec.frame.survey->cluster.value_or("rows"), static_cast<double>(design->clusters())};
}

}  // namespace

CaseResampler ResampleCases(Fitting& fitting) {
  ModelInput& input = fitting.input();
  Frame& frame = input.frame;
  Frozen frozen = FreezeForResampling(fitting);
  const Formula formula = ParseFormula(frozen.spec.formula, {});
  if (input.traits.is_survey) return ResampleSurvey(std::move(frozen), formula, input);
  if (input.spec.serial && !input.spec.cluster) {
    Fail(kBadOption, "The rows are one series, so there are no independent units to resample. Use ",
         "type \"parametric\".");
  }
  const std::vector<Groups> groupings = ReadGroupings(input.spec, formula.right, frame);
  if (!groupings.empty())
    return ResampleClusters(std::move(frozen), Outermost(groupings), formula.right, input);

  RequireWholeWeights(input);
  RefuseStartStop(formula.response, "cluster", frame);
  WarnOfMatchedSets(formula.right, frame);
  Vector sizes = frame.weights();
  for (double& size : sizes) size = std::round(size);
  const double units = Sum(sizes);
  return {Reweighting(std::move(frozen), frame, Weights::Kind::kFrequency,
                      [sizes, units](Random& random) { return DrawCounts(sizes, units, random); }),
          "rows", units};
}

}  // namespace ogive
