#include "table/table.h"

#include "core/error.h"

namespace ogive {
namespace {

struct Shown {
  Vector numbers;
  size_t rest;
};

// A row of the file that was reshaped or split is several rows here, and is named once.
Shown FirstNumbers(const Table& table, const std::vector<size_t>& rows) {
  constexpr size_t kShown = 5;
  Vector numbers;
  for (size_t i = 0; i < rows.size(); ++i) {
    const auto number = static_cast<double>(table.RowNumber(rows[i]));
    if (!numbers.empty() && numbers.back() == number) continue;
    if (numbers.size() == kShown) return {numbers, rows.size() - i};
    numbers.push_back(number);
  }
  return {numbers, 0};
}

}  // namespace

std::string Column::Show(size_t row) const {
  if (is_missing(row)) return "missing";
  return is_text ? Quote(labels[codes[row]]) : FormatNumber(numbers[row]);
}

void Table::RequireColumn(const std::string& name) const {
  if (Contains(names(), name)) return;
  Fail(kUnknownColumn, "There is no column ", Quote(name), ".", Suggestion(name, names()),
       names().empty() ? "" : Cat(" The columns are ", QuotedList(names(), "and", 12), "."));
}

Column Table::Read(const std::string& name) const {
  RequireColumn(name);
  return Load(name);
}

Vector Table::FirstRowNumbers(const std::vector<size_t>& rows) const {
  return FirstNumbers(*this, rows).numbers;
}

std::string Table::NameRows(const std::vector<size_t>& rows) const {
  const auto [numbers, rest] = FirstNumbers(*this, rows);
  Strings shown;
  for (const double number : numbers) shown.push_back(Cat(number));
  if (shown.size() == 1) return "row " + shown.front();
  if (rest > 0) shown.push_back(Cat(rest, " more"));
  const std::string last = shown.back();
  shown.pop_back();
  return Cat("rows ", Join(shown, ", "), " and ", last);
}

std::optional<double> LabelValue(const std::string& label) {
  const std::string lower = Lowercase(label);
  if (lower == "true") return 1;
  if (lower == "false") return 0;
  return ParseNumber(label);
}

Vector ToNumbers(Column column, const Table& table, std::string_view purpose) {
  if (!column.is_text) return std::move(column.numbers);
  Vector values;
  for (const std::string& label : column.labels) values.push_back(LabelValue(label).value_or(kNaN));
  Vector numbers(column.size(), kNaN);
  std::vector<size_t> text_rows;
  for (size_t row = 0; row < numbers.size(); ++row) {
    if (column.is_missing(row)) continue;
    numbers[row] = values[column.codes[row]];
    if (std::isnan(numbers[row])) text_rows.push_back(row);
  }
  if (text_rows.empty()) return numbers;
  Fail(kBadValue, Quote(column.name), " must hold numbers to serve as ", purpose,
       ", but has text such as ", column.Show(text_rows.front()), " in ", table.NameRows(text_rows),
       column.is_labelled()
           ? ". In a formula, as.numeric() gives the codes behind these labels."
           : ". Correct those cells, or leave them empty if the value is unknown.");
}

}  // namespace ogive
