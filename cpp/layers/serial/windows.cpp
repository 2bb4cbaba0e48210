#include "layers/serial/windows.h"

#include <algorithm>

namespace ogive {

std::vector<std::vector<FilterWindow>> PlanWindows(const SeriesLayout& panel,
                                                   const Autoregression& process) {
  constexpr size_t kMostEarlierRows = 60;
  // The margins allow for parameters that move before the next plan.
  const size_t margin = 2 * process.order() + 2;
  const size_t memory = process.Memory(0.03) + margin;
  const auto unrelated = static_cast<double>(process.Memory(1e-3) + 2 * margin);
  const size_t length = std::clamp<size_t>(3 * memory, 30, 90);

  std::vector<std::vector<FilterWindow>> plan(panel.size());
  for (size_t series = 0; series < panel.size(); ++series) {
    // The first row since the last gap that nothing carries across.
    size_t fresh = panel.begin(series);
    for (size_t i = fresh; i < panel.end(series); ++i) {
      if (i > fresh && panel.Gap(i) > unrelated) fresh = i;
      if (i > fresh && i - plan[series].back().counted < length) {
        ++plan[series].back().end;
        continue;
      }
      size_t begin = i;
      while (begin > fresh && i - begin < kMostEarlierRows &&
             panel.times[i] - panel.times[begin] < static_cast<double>(memory)) {
        --begin;
      }
      plan[series].push_back({begin, i, i + 1});
    }
  }
  return plan;
}

}  // namespace ogive
