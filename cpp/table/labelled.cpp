#include "table/labelled.h"

#include <algorithm>

#include "core/error.h"
#include "table/factor.h"

namespace ogive {
namespace {

// The place of the label that each value names, or -1.
Codes Resolve(const Column& column, const Strings& values, Codes by_label) {
  const Codes by_code = Levels(column.file_codes).Find(values);
  for (size_t i = 0; i < values.size(); ++i) {
    if (by_code[i] < 0) continue;
    if (by_label[i] >= 0 && by_label[i] != by_code[i]) {
      Fail(kAmbiguous, "In ", Quote(column.name), ", ", values[i], " is a label and also the code ",
           "of the label ", Quote(column.labels[by_code[i]]), ". Name values by their labels, in ",
           "quotes. For labels as numbers, use as.numeric(as.character()).");
    }
    by_label[i] = by_code[i];
  }
  return by_label;
}

}  // namespace

Strings CodesToLabels(const Column& column, Strings values) {
  if (!column.is_labelled()) return values;
  const Codes by_label = Levels(column.labels).Find(values);
  const bool all_labels = std::find(by_label.begin(), by_label.end(), -1) == by_label.end();
  const Codes places = all_labels ? by_label : Resolve(column, values, by_label);
  for (size_t i = 0; i < values.size(); ++i) {
    if (places[i] >= 0) values[i] = column.labels[places[i]];
  }
  return values;
}

std::string LabelOfNumber(const Column& column, double number) {
  const Strings value{FormatNumber(number)};
  const int32_t place = Resolve(column, value, Levels(column.labels).Find(value))[0];
  return place < 0 ? value[0] : column.labels[place];
}

Strings CodesOfLabels(const Column& column, const Strings& labels) {
  Strings codes;
  for (const int32_t place : Levels(column.labels).Find(labels))
    codes.push_back(column.file_codes[place]);
  return codes;
}

Vector CodesAsNumbers(const Column& column) {
  Resolve(column, column.labels, Levels(column.labels).Find(column.labels));
  Vector values;
  for (const std::string& code : column.file_codes)
    values.push_back(ParseNumber(code).value_or(kNaN));
  Vector numbers(column.size(), kNaN);
  for (size_t row = 0; row < numbers.size(); ++row) {
    if (column.is_missing(row)) continue;
    numbers[row] = values[column.codes[row]];
    if (!std::isnan(numbers[row])) continue;
    Fail(kBadValue, Quote(column.name), " has no numeric code for ", column.Show(row),
         ". Use its labels, in a test such as == ", Quote(column.labels[0]), ".");
  }
  return numbers;
}

}  // namespace ogive
