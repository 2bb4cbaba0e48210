// Optimise for balance.
#include "response/timeline.h"

#include <algorithm>
#include <map>

#include "design/evaluate.h"
#include "design/predictor_summary.h"
#include "design/variable.h"
#include "formula/parser.h"
#include "table/near_ties.h"

namespace ogive {
namespace {

Codes LoadCodes(const Value& saved, size_t end) {
  Codes codes;
  for (const double code : saved.AsNumbers()) {
    codes.push_back(static_cast<int32_t>(Value(code).AsIndex(end)));
  }
  return codes;
}

}  // namespace

Strata::Strata(Terms& terms, Frame& frame) : columns_(std::exchange(terms.strata, {})) {
  for (const Expression& column : columns_) frame.Require(column);
}

void Strata::Read(Frame& frame) {
  groups_ = ReadGroups(columns_, frame);
  if (size() > 1 && size() == frame.rows()) {
    Fail(kNoVariation, "strata() of ", QuotedList(groups_.names), " puts each row in a stratum of ",
         "its own, so no two rows can be compared. Remove it, or give strata() a column that many ",
         "rows share.");
  }
  for (size_t j = 0; j < columns_.size(); ++j) {
    if (!columns_[j].is_column()) {
      SummariseColumns(columns_[j], frame);
      continue;
    }
    Factor factor{groups_.levels[j], groups_.codes};
    for (int32_t& code : factor.codes) code = groups_.members[code][j];
    RecordFactor(columns_[j].text, factor, frame);
  }
}

Strata Strata::Load(const Value& saved) {
  Strata strata;
  Groups& groups = strata.groups_;
  groups.members.resize(1);
  for (const Value& column : saved.items()) {
    strata.columns_.push_back(Parse(column["expression"].AsText()));
    groups.learnt.push_back(column["expression"].AsText());
    groups.names.push_back(ogive::Label(strata.columns_.back()));
    groups.levels.push_back(Levels::Load(column["levels"]));
    const Codes members = LoadCodes(column["members"], groups.levels.back().size());
    if (groups.names.size() == 1) groups.members.resize(members.size());
    RequireIntact(members.size() == groups.size());
    for (size_t g = 0; g < members.size(); ++g) groups.members[g].push_back(members[g]);
  }
  return strata;
}

Value Strata::Save() const {
  Value::List saved;
  for (size_t j = 0; j < columns_.size(); ++j) {
    Vector members;
    for (const Codes& member : groups_.members) members.push_back(member[j]);
    saved.push_back(Value::Record({{"expression", groups_.learnt[j]},
                                   {"levels", groups_.levels[j].Save()},
                                   {"members", members}}));
  }
  return saved;
}

std::string Strata::Where(size_t stratum) const {
  return is_stratified() ? Cat(" in stratum ", Quote(Label(stratum))) : "";
}

std::string Strata::Form() const {
  Strings names = groups_.names;
  std::sort(names.begin(), names.end());
  return Cat("strata ", Join(names, ", "));
}

Strings Strata::Labels() const {
  Strings labels;
  for (size_t s = 0; s < size() && is_stratified(); ++s) labels.push_back(Label(s));
  return labels;
}

Codes Strata::Match(const Table& table) const {
  if (table.rows() == 0) return {};
  std::vector<Codes> levels;
  for (size_t j = 0; j < columns_.size(); ++j) {
    levels.push_back(MatchLevels(EvaluateLearnt(columns_[j], table), groups_.levels[j], table));
  }
  std::map<Codes, int32_t> known;
  for (const Codes& member : groups_.members) known.emplace(member, known.size());
  Codes codes(table.rows(), -1);
  Codes member(columns_.size());
  for (size_t row = 0; row < codes.size(); ++row) {
    for (size_t j = 0; j < member.size(); ++j) member[j] = levels[j][row];
    if (std::find(member.begin(), member.end(), -1) != member.end()) continue;
    const auto found = known.find(member);
    if (found == known.end()) {
      Fail(kBadValue, "The model has no baseline for the combination of ",
           QuotedList(groups_.names), " in ", table.NameRows({row}),
           ". Use one that the fitted data has.");
    }
    codes[row] = found->second;
  }
  return codes;
}

Timeline::Timeline(Strata groups, const SurvivalResponse& response)
    : strata(std::move(groups)), follow_up(strata.size()) {
  for (size_t row = 0; row < response.time.size(); ++row) {
    const bool bracketed = !response.upper.empty() && response.event[row] != 0;
    double& last = follow_up[strata.codes()[row]];
    last = std::max(last, bracketed ? response.upper[row] : response.time[row]);
  }
}

Timeline::Timeline(const Value& state)
    : strata(Strata::Load(state["strata"])),
      follow_up(state["followUp"].AsNumbers()),
      step_times(state["stepTimes"].AsNumbers()),
      step_strata(strata.is_stratified() ? LoadCodes(state["stepStrata"], strata.size())
                                         : Codes(step_times.size())) {
  RequireIntact(follow_up.size() == strata.size() && step_strata.size() == step_times.size() &&
                std::is_sorted(step_strata.begin(), step_strata.end()));
}

void Timeline::Save(Value& state) const {
  state.Set("strata", strata.Save()).Set("followUp", follow_up).Set("stepTimes", step_times);
  if (!strata.is_stratified()) return;
  state.Set("stepStrata", Vector(step_strata.begin(), step_strata.end()));
}

void Timeline::AddStep(size_t stratum, double time) {
  step_strata.push_back(static_cast<int32_t>(stratum));
  step_times.push_back(time);
}

size_t Timeline::Begin(size_t stratum) const {
  if (stratum == 0) return 0;
  if (stratum == strata.size()) return step_strata.size();
  return std::lower_bound(step_strata.begin(), step_strata.end(), static_cast<int32_t>(stratum)) -
         step_strata.begin();
}

double Timeline::Snap(size_t stratum, double time) const {
  return SnapTo({step_times.data() + Begin(stratum), step_times.data() + Begin(stratum + 1)}, time);
}

size_t Timeline::After(size_t stratum, double time) const {
  time = Snap(stratum, time);
  const double* times = step_times.data();
  return std::upper_bound(times + Begin(stratum), times + Begin(stratum + 1), time) - times;
}

}  // namespace ogive
