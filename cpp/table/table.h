#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "core/text.h"
#include "numeric/vector.h"

namespace ogive {

// Numbers, or text stored as codes into labels.
struct Column {
  static Column OfNumbers(std::string name, Vector numbers) {
    return {.name = std::move(name), .numbers = std::move(numbers)};
  }

  size_t size() const { return is_text ? codes.size() : numbers.size(); }
  bool is_missing(size_t row) const { return is_text ? codes[row] < 0 : std::isnan(numbers[row]); }
  bool is_labelled() const { return !file_codes.empty(); }
  // The cell as a message should show it.
  std::string Show(size_t row) const;

  std::string name;
  bool is_text = false;
  // NaN is missing.
  Vector numbers;
  // -1 is missing.
  Codes codes;
  Strings labels;
  // The file itself put the labels in order.
  bool ordered = false;
  // The numbers were read from dates, as days since 1970.
  bool is_date = false;
  // A formula asked for categories, as factor() does, even if these are numbers.
  bool is_factor = false;
  // The code that a Stata or SPSS file has for each label. Empty for plain text.
  Strings file_codes;
};

// The user's data. Columns are copied in only when asked for, so unused ones cost nothing.
class Table {
 public:
  virtual ~Table() = default;

  virtual size_t rows() const = 0;
  virtual const Strings& names() const = 0;
  // What the user's file calls this row.
  virtual size_t RowNumber(size_t row) const { return row + 1; }

  // Fails as `unknown-column`, with the nearest name, unless the table has this column.
  void RequireColumn(const std::string& name) const;
  Column Read(const std::string& name) const;

  // "row 4", "rows 4 and 9", or "rows 4, 9, 11, 12, 30 and 85 more". `rows` must not be empty.
  std::string NameRows(const std::vector<size_t>& rows) const;
  // What the file calls the first few of these rows, as a `Warning` lists them.
  Vector FirstRowNumbers(const std::vector<size_t>& rows) const;

 private:
  virtual Column Load(const std::string& name) const = 0;
};

// The rows below `size` that meet a condition.
template <class Condition>
std::vector<size_t> RowsWhere(size_t size, const Condition& condition) {
  std::vector<size_t> rows;
  for (size_t row = 0; row < size; ++row) {
    if (condition(row)) rows.push_back(row);
  }
  return rows;
}

// 1 for "true" and 0 for "false" in any case, the value of a label that is a number, else nothing.
std::optional<double> LabelValue(const std::string& label);

// The column's numbers. Text is accepted where each label has a `LabelValue`; other text fails,
// naming its rows and saying that `purpose` needs numbers.
Vector ToNumbers(Column column, const Table& table, std::string_view purpose);

}  // namespace ogive
