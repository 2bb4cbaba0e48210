#include "core/monitor.h"

namespace ogive {

std::vector<std::vector<double>> Monitor::RunIndependent(size_t count, const Task& task) const {
  std::vector<std::vector<double>> results(count);
  if (share && count > 1) {
    share(task, results);
  } else {
    for (size_t index = 0; index < count; ++index) results[index] = task(index);
  }
  return results;
}

}  // namespace ogive
