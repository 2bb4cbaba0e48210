// Refits of one frozen model to many resamples, shared between workers.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "analysis/fitting.h"
#include "numeric/random.h"
#include "table/edited_table.h"

namespace ogive {

struct Resample {
  EditedTable table;
  // One for each of its rows.
  Weights weights;
};

// A way to draw resamples, and the model that reads them. It refers to the fitting that it came
// from.
struct Resampler {
  Frozen frozen;
  std::function<Resample(Random&)> draw;
};

// The frozen model, with "." written out so that a resample may add columns, and with any survey
// design left to the resample's weights.
Frozen FreezeForResampling(Fitting& fitting);

// A name that no column of the table has.
std::string UnusedName(std::string name, const Table& table);

// Fails unless each row used stands for a whole number of observations.
void RequireWholeWeights(ModelInput& input);

// Why a replicate has no result.
enum class Failure { kNone, kSeparation, kNotConverged, kRefused };

struct Replicate {
  Failure failure = Failure::kNone;
  Vector values;
};

// Each replicate has its own stream of draws, so none depends on which worker made it. One whose
// rows the model refuses is a failure like any other.
std::vector<Replicate> RunReplicates(const Resampler& resampler, size_t count, uint64_t seed,
                                     const std::string& stage, const Monitor& monitor,
                                     const std::function<Replicate(Fitting&)>& study);

size_t CountFailed(const std::vector<Replicate>& replicates);
// "3 of 200 replicates failed: 2 had an infinite estimate, and 1 did not converge."
std::string DescribeFailures(const std::vector<Replicate>& replicates);

// "location/age" or "threshold/1|2", which names a coefficient in every refit.
std::string KeyOf(const Coefficient& coefficient);

}  // namespace ogive
