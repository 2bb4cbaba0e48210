// Optimise for speed.
#include "numeric/root.h"

#include <cmath>

#include "numeric/vector.h"

namespace ogive {

double FindRisingRoot(const std::function<double(double)>& f, double guess) {
  double far = guess;
  double at_far = f(far);
  double near = far;
  double at_near = at_far;
  for (double step = at_far < 0 ? 0.05 : -0.05; at_near * at_far > 0; step *= 4) {
    if (std::abs(step) > 300) return kNaN;
    far = near;
    at_far = at_near;
    near += step;
    at_near = f(near);
  }
  // False position. Anderson and Björck's factor keeps the far end from sticking.
  for (int iteration = 0; iteration < 100 && at_near != 0; ++iteration) {
    const double step = (far - near) * at_near / (at_near - at_far);
    if (!(std::abs(step) > 1e-13)) return near + step;
    const double at_next = f(near + step);
    if (at_next * at_near < 0) {
      far = near;
      at_far = at_near;
    } else {
      const double factor = 1 - at_next / at_near;
      at_far *= factor > 0.01 ? factor : 0.5;
    }
    near += step;
    at_near = at_next;
  }
  return near;
}

}  // namespace ogive
