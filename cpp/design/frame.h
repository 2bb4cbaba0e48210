#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/error.h"
#include "design/frame_spec.h"
#include "design/predictor_summary.h"
#include "design/weights.h"
#include "formula/formula.h"
#include "table/factor.h"

namespace ogive {

struct DesignMemory;

// The rows that a model uses, and the values of its variables in those rows.
//
// First every part of the model says what it needs with `Require`. The first read then settles the
// rows: those with a missing value are dropped with a warning, and those outside the subset or of
// weight zero, which are no observations, without one.
class Frame {
 public:
  // `weights` has one for each row of the table, and replaces the column that the spec names.
  Frame(const Table& table, const FrameSpec& spec, Warnings& warnings,
        const std::optional<Weights>& weights = {});

  // The columns that "." can stand for: all but those that options name.
  static Strings DotColumns(const Table& table, const FrameSpec& spec,
                            std::vector<std::optional<std::string>> named = {});

  void Require(const Expression& expression);
  // Keeps the rows that lack this value; call it before `Require`. Reading the expression or its
  // columns then gives a typical value in their place, which the caller must see is never used.
  void Tolerate(const Expression& expression);
  // Asks for designs whose every column is centred and stored in full.
  void ForbidPacks() { allows_packs_ = false; }
  bool allows_packs() const { return allows_packs_; }
  // Drops the rows that `unusable` marks, for a rule other than "this value is missing".
  void Drop(const std::string& name, const std::vector<size_t>& unusable);

  size_t rows();
  const Vector& weights();
  // The same, with their kind. Sampling weights are scaled to a mean of one.
  const Weights& weighting();
  double total_weight() { return Sum(weights()); }

  // Values in the rows used. Each hands over the stored copy; reading again evaluates again.
  Column Take(const Expression& expression);
  // Fails on text or an infinite value, saying that `purpose` needs finite numbers.
  Vector TakeNumbers(const Expression& expression, std::string_view purpose);
  // A column that was taken, as a factor in the order of `levels`, and with only the levels that
  // occur. Levels that `levels` leaves out follow those that it lists, unless `complete`.
  Factor Categorise(const Expression& expression, const Column& column, bool complete = false);
  // The expression with what it learns from the table written in, to evaluate in new rows.
  Expression Learnt(const Expression& expression);
  // Whether it is text, wrapped in factor(), or given `levels`.
  bool IsCategorical(const Expression& expression) const;
  // What `levels` lists for this column or for factor() of it; null if nothing.
  const Strings* DeclaredLevels(const Expression& expression) const;

  // As `Table` has them, for rows counted among those used.
  std::string NameRows(std::vector<size_t> rows);
  Vector FirstRowNumbers(std::vector<size_t> rows);
  // Fails as `bad-value`, with "<name> <problem> in rows ... <remedy>", unless `rows` is empty.
  void RejectRows(const std::vector<size_t>& rows, const std::string& name,
                  std::string_view problem, std::string_view remedy);
  // For each row used, its row in the table.
  std::vector<size_t> TableRows();

  // What the fit reports of each column that prediction needs, by name. See predictor_summary.h.
  std::vector<PredictorSummary>& predictor_summaries() { return predictor_summaries_; }
  // Where `BuildDesign` keeps what it learns, or finds it frozen. It must outlive this.
  void Remember(DesignMemory& memory) { memory_ = &memory; }
  DesignMemory* memory() const { return memory_; }

  // How many rows pass the option `subset`, if there is one.
  std::optional<size_t> rows_in_subset() const;
  const Table& table() const { return table_; }
  Warnings& warnings() { return warnings_; }
  // Equal between two frames of one table when they left out the same rows; zero for none.
  uint64_t DroppedChecksum();

 private:
  void ReadFrequencies(const std::string& name);
  void ReadSamplingWeights(const std::string& name);
  void ZeroOutsideSubset();
  Column EvaluateInSubset(Expression& learnt);
  Column Learn(const Expression& expression);
  void Settle();
  std::vector<size_t> InTable(std::vector<size_t> rows);
  Column TakeAllRows(const Expression& expression);
  void FillGaps(Column& column) const;
  template <class Item>
  void KeepUsedRows(std::vector<Item>& values) const;

  const Table& table_;
  Warnings& warnings_;
  std::map<std::string, Strings> declared_levels_;
  // Evaluated in every row of the table, by spelling.
  std::map<std::string, Column> evaluated_;
  std::map<std::string, Expression> learnt_;
  // Empty without the option.
  std::vector<size_t> subset_;
  std::vector<bool> dropped_;
  Strings incomplete_;
  // By spelling.
  Strings tolerated_;
  Weights weights_;
  std::vector<PredictorSummary> predictor_summaries_;
  DesignMemory* memory_ = nullptr;
  bool settled_ = false;
  bool allows_packs_ = true;
};

}  // namespace ogive
