// Optimise for speed.
// `HazardPath::AppendJointScore` without late entry, for rows in the order of their risk sets.
#include <algorithm>

#include "families/cox/hazard_path.h"
#include "inference/score_blocks.h"

namespace ogive {

class HazardPath::Blocks final : public ScoreBlocks {
 public:
  explicit Blocks(std::shared_ptr<const HazardPath> path)
      : path_(std::move(path)), design_(path_->design_) {
    ones_.fill(1);
  }

  size_t rows() const override { return path_->sets_.rows(); }
  bool is_net() const override { return true; }

  void Fill(size_t begin, ScoreBlock& block) override {
    const HazardPath& path = *path_;
    const RiskSets& sets = path.sets_;
    const size_t width = path.slopes_.size();
    design_.Load(begin);
    block.Put(design_, ones_.data(), 0);
    block.band.resize(2 * kBlockRows);
    SparseEntry* entry = block.band.data();
    const auto first = static_cast<int32_t>(begin);
    size_t set = std::upper_bound(sets.first_row.begin(), sets.first_row.end(), first) -
                 sets.first_row.begin() - 1;
    for (size_t i = 0; i < block.size; ++i) {
      const int32_t position = first + static_cast<int32_t>(i);
      while (position >= sets.first_row[set + 1]) ++set;
      const double risk = path.sweep_.risk()[position] / sets.weights[position];
      const double height = path.cumulative_[set];
      const double* moments = path.moments_.row(set);
      double* x = block.dense.row(i);
      if (position >= sets.first_censored[set]) {
        for (size_t j = 0; j < width; ++j) x[j] = risk * (moments[j] - x[j] * height);
        *entry++ = {set, -risk * height};
      } else {
        const Jump& jump = path.jumps_[set];
        const double* means = path.event_means_.row(set);
        const double* reliefs = path.reliefs_.row(set);
        const double reach = 1 + risk * (jump.relief - height);
        for (size_t j = 0; j < width; ++j)
          x[j] = reach * x[j] - means[j] + risk * (moments[j] - reliefs[j]);
        if (set != known_) Learn(set);
        const double moved = own_jump_ + risk * per_risk_;
        if (!sets.OpensStratum(set)) *entry++ = {set - 1, -moved * carried_};
        *entry++ = {set, (moved - risk) * height};
      }
      block.rows[i] = sets.order[position];
      block.starts[i + 1] = entry - block.band.data();
    }
  }

 private:
  void Learn(size_t set) {
    const Jump& jump = path_->jumps_[set];
    const double precision = 1 / (jump.variance * path_->Damping(set));
    known_ = set;
    own_jump_ = precision * jump.height / path_->sets_.events[set];
    per_risk_ = precision * jump.tie_slope;
    carried_ = set == 0 ? 0 : path_->Carry(set) * path_->cumulative_[set - 1];
  }

  std::shared_ptr<const HazardPath> path_;
  DesignBlock design_;
  BlockArray ones_{};
  // What the events of one set share.
  size_t known_ = SIZE_MAX;
  double own_jump_ = 0;
  double per_risk_ = 0;
  double carried_ = 0;
};

std::shared_ptr<ScoreBlocks> HazardPath::JointBlocks(std::shared_ptr<const HazardPath> path) {
  if (path->sets_.has_entry() || !path->scale_.empty()) return nullptr;
  return std::make_shared<Blocks>(std::move(path));
}

}  // namespace ogive
