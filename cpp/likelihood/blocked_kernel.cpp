// Optimise for speed.
#include "likelihood/blocked_kernel.h"

#include <algorithm>
#include <cmath>

namespace ogive {

BlockedKernel::BlockedKernel(const std::vector<const DesignMatrix*>& designs,
                             const Vector& parameters, size_t first_slope, Derivatives* derivatives,
                             const Codes* order)
    : first_slope_(first_slope),
      slopes_(parameters.data() + first_slope),
      out_(derivatives),
      order_(order),
      predictors_(designs.size()) {
  for (size_t r = 0, place = 0; r < designs.size(); ++r) {
    const size_t width = designs[r]->columns.size();
    if (r == 0 || designs[r] != designs[r - 1]) views_.emplace_back(*designs[r]);
    predictors_[r].view = views_.size() - 1;
    predictors_[r].place = place;
    place += width;
    for (size_t s = 0; s < r && out_ != nullptr; ++s) {
      if (predictors_[s].view == predictors_[r].view) shared_products_.emplace_back(width, width);
    }
  }
}

double BlockedKernel::Run() {
  if (out_ != nullptr) out_->Clear();
  const size_t total_rows = block().design().rows;
  double log_lik = 0;
  for (begin_ = 0; begin_ < total_rows; begin_ += kBlockRows) {
    rows_ = std::min(kBlockRows, total_rows - begin_);
    ComputePredictors();
    log_lik += EvaluateBlock();
    if (!std::isfinite(log_lik)) return -kInfinity;
    if (out_ != nullptr) AddToSlopes();
  }
  if (out_ != nullptr) {
    WriteSharedProducts();
    WriteSums();
  }
  return log_lik;
}

void BlockedKernel::Gather(const Vector& column, double* values) const {
  if (order_ == nullptr) {
    std::copy_n(&column[begin_], rows_, values);
    return;
  }
  const int32_t* rows = &(*order_)[begin_];
  for (size_t i = 0; i < rows_; ++i) values[i] = column[rows[i]];
}

void BlockedKernel::Gather(const ColumnValues& column, double* values) const {
  if (column.pack() == nullptr) return Gather(column.stored(), values);
  for (size_t i = 0; i < rows_; ++i) {
    values[i] = column[order_ != nullptr ? (*order_)[begin_ + i] : begin_ + i];
  }
}

[[gnu::noinline]] void BlockedKernel::ComputePredictors() {
  for (DesignBlock& block : views_) block.Load(begin_, order_);
  for (auto& [view, place, eta] : predictors_) {
    const DesignBlock& block = views_[view];
    eta.fill(0);
    if (!block.design().offset.empty()) Gather(block.design().offset, eta.data());
    block.AddProduct(slopes_ + place, eta.data());
  }
}

[[gnu::noinline]] void BlockedKernel::AddToSlopes() {
  Matrix& corner = out_->information.corner;
  Matrix* shared_product = shared_products_.data();
  for (size_t r = 0; r < predictors_.size(); ++r) {
    const LinearPredictor& own = predictors_[r];
    const DesignBlock& block = views_[own.view];
    block.AddTransposedProduct(EtaGradient(r).data(),
                               out_->gradient.data() + first_slope_ + own.place);
    block.AddCrossProduct(EtaInformation(r, r).data(), corner, own.place);
    for (size_t s = 0; s < r; ++s) {
      const LinearPredictor& other = predictors_[s];
      const BlockArray& information = EtaInformation(r, s);
      if (other.view == own.view) {
        block.AddCrossProduct(information.data(), *shared_product++);
      } else {
        block.AddProductWith(views_[other.view], information.data(), corner, own.place,
                             other.place);
      }
    }
  }
}

void BlockedKernel::WriteSharedProducts() {
  const Matrix* product = shared_products_.data();
  for (size_t r = 0; r < predictors_.size(); ++r) {
    for (size_t s = 0; s < r; ++s) {
      if (predictors_[s].view != predictors_[r].view) continue;
      for (size_t j = 0; j < product->rows(); ++j) {
        double* row = out_->information.corner.row(predictors_[r].place + j) + predictors_[s].place;
        for (size_t k = 0; k < product->rows(); ++k) {
          row[k] = (*product)(std::max(j, k), std::min(j, k));
        }
      }
      ++product;
    }
  }
}

}  // namespace ogive
