#include "table/edited_table.h"

namespace ogive {
namespace {

template <class Item>
void KeepRows(const std::vector<size_t>& rows, std::vector<Item>& values) {
  std::vector<Item> kept;
  for (size_t i = 0; i < rows.size() && !values.empty(); ++i) kept.push_back(values[rows[i]]);
  values = std::move(kept);
}

}  // namespace

EditedTable::EditedTable(const Table& base, std::vector<size_t> rows)
    : base_(base), rows_(std::move(rows)), names_(base.names()) {}

void EditedTable::Put(Column column) {
  if (!Contains(names_, column.name)) names_.push_back(column.name);
  std::erase_if(edited_, [&](const Column& earlier) { return earlier.name == column.name; });
  edited_.push_back(std::move(column));
}

Column EditedTable::Load(const std::string& name) const {
  for (const Column& column : edited_) {
    if (column.name == name) return column;
  }
  Column column = base_.Read(name);
  KeepRows(rows_, column.numbers);
  KeepRows(rows_, column.codes);
  return column;
}

}  // namespace ogive
