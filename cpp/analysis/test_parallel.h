#pragma once

#include "core/monitor.h"
#include "inference/score_test.h"
#include "model/spec.h"
#include "table/table.h"

namespace ogive {

// Whether each slope is the same at every cut or time.
ScoreTests TestParallel(const Table& table, const Spec& spec, const Monitor& monitor,
                        Warnings& warnings);

}  // namespace ogive
