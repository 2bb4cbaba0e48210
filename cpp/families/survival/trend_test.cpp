#include "families/survival/trend_test.h"

#include <algorithm>

#include "numeric/elementary.h"
#include "solver/bounded_step.h"

namespace ogive {

void StretchBaseline(const Piece& /*piece*/, const Jet<4>& s, std::array<Jet<4>, 3>& inputs) {
  for (const size_t c : {1, 2}) {
    if (std::isfinite(inputs[c].value)) inputs[c] = inputs[c] * Exp(s);
  }
}

BentLikelihood::BentLikelihood(const RowLikelihood& straight, const DesignMatrix& design, Bend bend)
    : straight_(straight),
      design_(design),
      bend_(std::move(bend)),
      first_bend_(straight.Shape().size()) {}

BorderedMatrix BentLikelihood::Shape() const {
  BorderedMatrix shape = straight_.Shape();
  return {std::move(shape.band), shape.corner.rows() + design_.columns.size()};
}

Vector BentLikelihood::Start() const {
  Vector start = straight_.Start();
  start.resize(first_bend_ + design_.columns.size());
  return start;
}

void BentLikelihood::Describe(Piece& piece) const {
  straight_.Describe(piece);
  piece.channels.resize(4);
  design_.AppendRow(piece.row, first_bend_, piece.channels[3].weights);
}

double BentLikelihood::Differentiate(Piece& piece) const {
  std::array inputs{piece.Input<4>(0), piece.Input<4>(1), piece.Input<4>(2)};
  bend_(piece, piece.Input<4>(3), inputs);
  inner_.row = piece.row;
  inner_.index = piece.index;
  inner_.inputs = {inputs[0].value, inputs[1].value, inputs[2].value};
  // The straight piece's Taylor series, in how far each input is from where it was evaluated.
  Jet<4> result = straight_.Differentiate(inner_);
  for (Jet<4>& input : inputs) input.value = 0;
  for (size_t c = 0, entry = 0; c < inner_.gradient.size(); ++c) {
    result = result + inner_.gradient[c] * inputs[c];
    for (size_t d = 0; d <= c; ++d, ++entry) {
      result = result + (c == d ? 0.5 : 1) * inner_.hessian[entry] * (inputs[c] * inputs[d]);
    }
  }
  return piece.SetResult(result);
}

void AddTested(const Encoding& encoding, size_t column, size_t parameter,
               std::vector<TestedTerm>& terms) {
  const std::string name = encoding.TermName(column);
  auto term = std::find_if(terms.begin(), terms.end(),
                           [&](const TestedTerm& other) { return other.name == name; });
  if (term == terms.end()) term = terms.insert(term, {name});
  term->parameters.push_back(parameter);
}

void RequireTestableTerms(const Encoding& encoding) {
  if (encoding.size() > 0) return;
  Fail(kBadOption, "The model has no slope that is common to all times, so there is nothing to ",
       "test. Add a term to the formula, or take one out of \"nonParallel\".");
}

Alternative WithTrends(const RowLikelihood& likelihood, const Design& design, Vector parameters,
                       Bend bend) {
  RequireTestableTerms(design.encoding);
  std::vector<TestedTerm> terms;
  for (size_t j = 0; j < design.encoding.size(); ++j) {
    AddTested(design.encoding, j, parameters.size(), terms);
    parameters.push_back(0);
  }
  return {std::make_unique<BentLikelihood>(likelihood, design.matrix, std::move(bend)),
          std::move(parameters), std::move(terms), /*is_trend=*/true};
}

ScoreTests TestAgainst(const Alternative& alternative) {
  const auto& [larger, parameters, terms, is_trend] = alternative;
  Derivatives derivatives(larger->Shape());
  if (larger->Evaluate(parameters, &derivatives) == -kInfinity) derivatives.Clear();
  const std::vector<Bound> bounds = larger->Bounds();
  derivatives.information = Hold(std::move(derivatives.information), derivatives.gradient, bounds,
                                 HeldBounds(Vector(parameters.size()), parameters, bounds));
  ScoreTests tests = RaoScoreTests(derivatives, terms);
  if (is_trend) tests.method = "trend score";
  return tests;
}

}  // namespace ogive
