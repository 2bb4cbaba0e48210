// Optimise for speed.
#include "numeric/dual.h"

namespace ogive {

Dual operator+(Dual a, const Dual& b) {
  a.value += b.value;
  a.gradient.insert(a.gradient.end(), b.gradient.begin(), b.gradient.end());
  return a;
}

Dual operator*(double factor, Dual a) {
  const Taylor scaled{factor * a.value, factor};
  return Chain(scaled, std::move(a));
}

Dual operator*(const Dual& a, const Dual& b) {
  Dual product = a.value * b + b.value * a;
  product.value = a.value * b.value;
  return product;
}

Dual operator-(Dual a) { return -1.0 * std::move(a); }
Dual operator-(Dual a, const Dual& b) { return std::move(a) + -b; }

Dual Chain(const Taylor& f, Dual x) {
  x.value = f.value;
  for (SparseEntry& entry : x.gradient) entry.value *= f.slope;
  return x;
}

}  // namespace ogive
