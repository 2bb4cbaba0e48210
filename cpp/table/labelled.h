// Columns from Stata and SPSS, whose values may be named by label or by code.
#pragma once

#include "table/table.h"

namespace ogive {

// The values, with each code replaced by its label. If all are labels they are left as they are.
// Otherwise one that is a label and also another label's code fails as `ambiguous`.
Strings CodesToLabels(const Column& column, Strings values);

// The label that a number in a formula names, or the number itself if it names none.
std::string LabelOfNumber(const Column& column, double number);

// The code of each of these labels.
Strings CodesOfLabels(const Column& column, const Strings& labels);

// Each row's code. Fails as `ambiguous` if a label is a number that is another label's code.
Vector CodesAsNumbers(const Column& column);

}  // namespace ogive
