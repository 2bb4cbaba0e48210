#pragma once

namespace ogive {

// A function of one variable at a point, with its first two derivatives.
struct Taylor {
  double value = 0;
  double slope = 0;
  double curvature = 0;
};

// The same for z -> f(-z), given f at -z.
inline Taylor Mirrored(const Taylor& f) { return {f.value, -f.slope, f.curvature}; }

}  // namespace ogive
