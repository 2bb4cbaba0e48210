#pragma once

#include "formula/expression.h"

namespace ogive {

// What a call of Surv() or Interval() asks for. It points into the call; absent parts are null.
struct SurvCall {
  enum class Type {
    // Censored on the right, or on the left, where `status` shows no event.
    kRight,
    kLeft,
    // Between `time` and `upper`, either of which may be open.
    kEnds,
    // As `status` says: 0 after `time`, 1 at it, 2 before it, and 3 between it and `upper`.
    kCoded,
  };

  static SurvCall Read(const Expression& call);

  Type type = Type::kRight;
  const Expression* entry = nullptr;
  const Expression* time = nullptr;
  const Expression* upper = nullptr;
  const Expression* status = nullptr;
};

// A Surv() with a `type`, as an outcome without one that can hold draws censored on the right.
// Anything else is given back as it is.
Expression WithoutSurvType(const Expression& response);

}  // namespace ogive
