#pragma once

#include "table/table.h"

namespace ogive {

// Some rows of a table, with some columns added or replaced.
class EditedTable final : public Table {
 public:
  // The base must outlive this.
  EditedTable(const Table& base, std::vector<size_t> rows);

  // It has a value for each row kept.
  void Put(Column column);

  size_t rows() const override { return rows_.size(); }
  const Strings& names() const override { return names_; }
  size_t RowNumber(size_t row) const override { return base_.RowNumber(rows_[row]); }

 private:
  Column Load(const std::string& name) const override;

  const Table& base_;
  std::vector<size_t> rows_;
  Strings names_;
  std::vector<Column> edited_;
};

}  // namespace ogive
