#include "core/monitor.h"

#include "core/value.h"

namespace ogive {

std::vector<Value> Monitor::RunIndependent(size_t count, const Task& task) const {
  std::vector<Value> results(count);
  if (share && count > 1) {
    share(task, results);
  } else {
    for (size_t index = 0; index < count; ++index) results[index] = task(index);
  }
  return results;
}

}  // namespace ogive
