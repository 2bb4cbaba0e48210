#pragma once

#include <functional>
#include <string_view>
#include <vector>

namespace ogive {

// One of several computations that do not depend on each other. Its result must depend on its
// index alone, and it must not need to have run here: another worker may have done it.
using Task = std::function<std::vector<double>(size_t index)>;

// A long computation's line to whoever runs it. Either member may be empty.
struct Monitor {
  // Says how the computation is going.
  void operator()(std::string_view stage, int iteration, double log_lik) const {
    if (listen) listen(stage, iteration, log_lik);
  }
  // The result of each of `count` tasks. It may throw, to be called again in a new run once other
  // workers have done them.
  std::vector<std::vector<double>> RunIndependent(size_t count, const Task& task) const;

  std::function<void(std::string_view stage, int iteration, double log_lik)> listen;
  std::function<void(const Task& task, std::vector<std::vector<double>>& results)> share;
};

}  // namespace ogive
