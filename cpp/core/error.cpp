#include "core/error.h"

namespace ogive {

void FailWith(std::string_view code, std::initializer_list<TextPiece> message) {
  throw Error(code, Concatenate(message));
}

void Warnings::Add(std::string code, std::string message, std::vector<double> rows) {
  for (const Warning& warning : list_) {
    if (warning.message == message) return;
  }
  list_.push_back({std::move(code), std::move(message), std::move(rows)});
}

}  // namespace ogive
