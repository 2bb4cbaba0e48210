#include "formula/formula.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "core/error.h"
#include "core/limits.h"
#include "formula/any_column.h"
#include "formula/parser.h"

namespace ogive {
namespace {

// Ordered, without repeats.
using TermList = std::vector<Term>;

void Include(TermList& list, Term term) {
  if (std::find(list.begin(), list.end(), term) != list.end()) return;
  if (list.size() == limits::kFormulaTerms) {
    Fail(kTooLarge, "The formula expands to more than ", limits::kFormulaTerms,
         " terms. Use fewer interactions.");
  }
  list.push_back(std::move(term));
}

TermList Union(TermList list, const TermList& more) {
  for (const Term& term : more) Include(list, term);
  return list;
}

Term Product(const Term& a, const Term& b) {
  Term product;
  std::set_union(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(product));
  return product;
}

TermList Interact(const TermList& left, const TermList& right) {
  if (left.size() * right.size() > 20 * limits::kFormulaTerms) {
    Fail(kTooLarge, "The formula multiplies out to too many terms. Use fewer interactions.");
  }
  TermList products;
  for (const Term& a : left) {
    for (const Term& b : right) Include(products, Product(a, b));
  }
  return products;
}

// One term with every variable of the list.
TermList AllInOne(const TermList& list) {
  Term all;
  for (const Term& term : list) all = Product(all, term);
  return {all};
}

bool IsBar(const Expression& node) { return node.is_call("|") || node.is_call("||"); }

class Expander {
 public:
  explicit Expander(const Strings& dot_columns) : dot_columns_(dot_columns) {}

  Terms Run(const Expression& right) {
    TermList list = Expand(right, Place::kAdded);
    std::stable_sort(list.begin(), list.end(),
                     [](const Term& a, const Term& b) { return a.size() < b.size(); });
    const TermList absorbed = TakeStrata(list);
    // A variable that was only subtracted must not cost the rows in which it is missing.
    const Term used = AllInOne(list).front();
    for (const Term& term : absorbed) {
      const auto place = std::find(used.begin(), used.end(), term[0]);
      if (place != used.end())
        result_.absorbed.push_back({static_cast<size_t>(place - used.begin())});
    }
    for (const size_t variable : used) result_.variables.push_back(variables_[variable]);
    for (Term& term : list) {
      for (size_t& v : term) v = std::lower_bound(used.begin(), used.end(), v) - used.begin();
    }
    result_.terms = std::move(list);
    return std::move(result_);
  }

 private:
  enum class Place { kAdded, kSubtracted, kMultiplied };

  // As in R, strata() stratifies wherever it stands. Gives the main effects that it takes out.
  TermList TakeStrata(TermList& list) {
    const auto is_strata = [&](size_t v) { return variables_[v].is_call("strata"); };
    const Term used = AllInOne(list).front();
    Strings spellings;
    TermList absorbed;
    for (const size_t v : used) {
      if (!is_strata(v)) continue;
      if (std::find(list.begin(), list.end(), Term{v}) != list.end()) absorbed.push_back({v});
      for (Expression& column : StrataColumns(variables_[v])) {
        if (Contains(spellings, Deparse(column))) continue;
        spellings.push_back(Deparse(column));
        result_.strata.push_back(std::move(column));
      }
    }
    std::erase_if(
        list, [&](const Term& term) { return std::all_of(term.begin(), term.end(), is_strata); });
    return absorbed;
  }

  static Place Opposite(Place place) {
    if (place == Place::kMultiplied) return place;
    return place == Place::kAdded ? Place::kSubtracted : Place::kAdded;
  }

  TermList Expand(const Expression& node, Place place) {
    if (node.is_call("(")) return Expand(node.arguments[0], place);
    if (node.is_call("+") || node.is_call("-")) return Sum(node, place);
    if (node.is_call("^")) return Power(node);
    for (const std::string_view symbol : {"*", ":", "/", "%in%"}) {
      if (node.is_call(symbol)) return Cross(node);
    }
    if (node.kind == Expression::Kind::kNumber) return Intercept(node, place);
    if (node.is_call("offset") || IsBar(node)) return Special(node, place);
    if (node.is_call("strata")) return {Single(node)};
    if (node.is_call("cluster")) {
      Fail(kBadFormula, Deparse(node), " can only be added to the main formula, with +.");
    }
    if (node.is_column() && node.text == ".") return Dot();
    if (node.is_call("~")) Fail(kBadFormula, "A formula has only one ~.");
    if (ColumnsIn(node).empty()) {
      Fail(kBadFormula, "The term ", Deparse(node), " names no column. Write a column's name ",
           "without quotes, or in `backticks` if it has spaces.");
    }
    return {Single(node)};
  }

  // A long sum leans left, so walk down it in a loop rather than by recursion.
  TermList Sum(const Expression& node, Place place) {
    std::vector<const Expression*> steps;
    const Expression* first = &node;
    while (first != nullptr && (first->is_call("+") || first->is_call("-"))) {
      steps.push_back(first);
      first = first->arguments.size() == 2 ? &first->arguments.front() : nullptr;
    }
    TermList list = first != nullptr ? Expand(*first, place) : TermList();
    for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
      const Expression& operand = (*step)->arguments.back();
      if ((*step)->is_call("+")) {
        list = Union(std::move(list), Expand(operand, place));
      } else {
        for (const Term& term : Expand(operand, Opposite(place))) Subtract(list, term);
      }
    }
    return list;
  }

  // Subtracting a misspelt column would otherwise leave the real one in the model unnoticed.
  void Subtract(TermList& list, const Term& term) const {
    if (std::erase(list, term) > 0 || term.size() > 1 || dot_columns_.empty()) return;
    const Expression& variable = variables_[term.front()];
    if (!variable.is_column() || Contains(dot_columns_, variable.text) ||
        Contains(dot_columns_, kAnyColumn))
      return;
    Fail(kUnknownColumn, "The formula subtracts ", Quote(variable.text),
         ", which is not a column that could be a predictor.",
         Suggestion(variable.text, dot_columns_));
  }

  TermList Cross(const Expression& node) {
    const TermList left = Expand(node.arguments[0], Place::kMultiplied);
    const TermList right = Expand(node.arguments[1], Place::kMultiplied);
    if (node.is_call(":")) return Interact(left, right);
    if (node.is_call("*")) return Union(Union(left, right), Interact(left, right));
    if (node.is_call("/")) return Union(left, Interact(AllInOne(left), right));
    return Interact(left, AllInOne(right));
  }

  TermList Power(const Expression& node) {
    const Expression& exponent = node.arguments[1];
    const TermList base = Expand(node.arguments[0], Place::kMultiplied);
    // R reads x^2 as x, which is never what was meant.
    if (exponent.kind != Expression::Kind::kNumber || exponent.number < 1 ||
        exponent.number != std::floor(exponent.number) || base.size() < 2) {
      Fail(kBadFormula, "In a formula, ^ makes interactions, as in (a + b + c)^2. For a power, ",
           "write I(", Deparse(node), ").");
    }
    TermList list = base;
    for (size_t order = 2; static_cast<double>(order) <= exponent.number; ++order) {
      const size_t before = list.size();
      list = Union(list, Interact(list, base));
      if (list.size() == before) break;
    }
    return list;
  }

  TermList Intercept(const Expression& node, Place place) {
    if ((node.number != 0 && node.number != 1) || place == Place::kMultiplied) {
      Fail(kBadFormula, "The number ", node.number, " cannot be a term. For arithmetic, use I(), ",
           "as in I(x / 10).");
    }
    result_.intercept = (node.number == 1) == (place == Place::kAdded);
    return {};
  }

  TermList Special(const Expression& node, Place place) {
    if (place != Place::kAdded) {
      Fail(kBadFormula, Deparse(node), " can only be added to a formula, with +.");
    }
    const std::string spelling = Deparse(node);
    if (Contains(specials_, spelling)) return {};
    specials_.push_back(spelling);
    if (IsBar(node)) {
      result_.random.push_back(node);
    } else {
      result_.offsets.push_back(*MatchArguments(node, {"x"}, 1)[0]);
    }
    return {};
  }

  TermList Dot() {
    if (dot_columns_.empty())
      Fail(kBadFormula, "\".\" stands for no columns here. Name the terms.");
    TermList list;
    for (const std::string& name : dot_columns_)
      Include(list, Single(Expression::ColumnNamed(name)));
    return list;
  }

  Term Single(const Expression& variable) {
    const std::string spelling = Deparse(variable);
    const size_t index =
        std::find(spellings_.begin(), spellings_.end(), spelling) - spellings_.begin();
    if (index == spellings_.size()) {
      spellings_.push_back(spelling);
      variables_.push_back(variable);
    }
    return {index};
  }

  const Strings& dot_columns_;
  std::vector<Expression> variables_;
  Strings spellings_;
  Strings specials_;
  Terms result_;
};

}  // namespace

Terms ExpandTerms(const Expression& right, const Strings& dot_columns) {
  return Expander(dot_columns).Run(right);
}

Formula ParseFormula(std::string_view text, const Strings& columns) {
  Expression whole = Parse(text);
  if (!whole.is_call("~") || whole.arguments.size() != 2 || whole.arguments[0].is_call("~")) {
    Fail(kBadFormula, "A formula is an outcome, one ~, and predictors, as in \"y ~ x + z\".");
  }
  Expression& response = whole.arguments[0];
  const Strings in_response = ColumnsIn(response);
  if (in_response.empty())
    Fail(kBadFormula, "The outcome ", Deparse(response), " names no column.");
  Strings others = columns;
  std::erase_if(others, [&](const std::string& name) { return Contains(in_response, name); });
  Terms right = ExpandTerms(whole.arguments[1], others);
  for (const Expression& variable : right.variables) {
    if (Deparse(variable) != Deparse(response)) continue;
    Fail(kBadFormula, Quote(Label(response)), " is the outcome, so it cannot be a predictor too.");
  }
  return {std::move(response), std::move(right)};
}

Terms ParseOneSided(std::string_view text, std::string_view key) {
  const Expression whole = Parse(text);
  if (!whole.is_call("~") || whole.arguments.size() != 1) {
    Fail(kBadFormula, "Option ", Quote(key),
         " must be a formula with no outcome, such as \"~ x\".");
  }
  Terms terms = ExpandTerms(whole.arguments[0], {});
  RejectSpecialTerms(terms, Cat("option ", Quote(key)));
  return terms;
}

std::vector<Expression> StrataColumns(const Expression& call) {
  std::vector<Expression> columns;
  bool missing_is_level = false;
  for (const Expression& argument : call.arguments) {
    if (argument.keyword.empty()) {
      columns.push_back(argument);
    } else if (argument.keyword == "na.group") {
      missing_is_level = ReadFlag(call, argument);
    } else {
      Fail(kBadFormula, Deparse(call), " has no argument ", Quote(argument.keyword),
           ". Here strata() takes only columns and na.group.");
    }
  }
  if (columns.empty()) Fail(kBadFormula, "strata() needs a column, as in strata(site).");
  if (missing_is_level) {
    for (Expression& column : columns) column = Expression::Call("addNA", {column});
  }
  return columns;
}

void MoveStrata(Terms& terms, Terms& other) {
  if (terms.strata.empty()) return;
  other.terms.insert(other.terms.begin(), {other.variables.size()});
  other.variables.push_back(Expression::Call("strata", std::exchange(terms.strata, {})));
}

void RejectSpecialTerms(const Terms& terms, std::string_view user) {
  if (!terms.strata.empty()) {
    Fail(kBadFormula, "strata() does not apply to ", user, ". Write factor(",
         Deparse(terms.strata.front()), ") instead.");
  }
  if (!terms.random.empty()) {
    Fail(kBadFormula, "The random term (", Deparse(terms.random.front()), ") does not apply to ",
         user, ". Remove it.");
  }
}

}  // namespace ogive
