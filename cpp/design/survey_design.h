// How a sample was drawn: clusters within strata. Rows that an analysis leaves out stay in the
// design, as a domain's do, so this counts every row of the table.
#pragma once

#include <string>

#include "design/frame.h"

namespace ogive {

struct SurveyDesign {
  // Settles the frame's rows.
  static SurveyDesign Read(const SurveySpec& spec, Frame& frame);

  struct Stratum {
    // How many clusters were drawn from it.
    double clusters = 0;
    // n / (n - 1), times one minus the share that was drawn.
    double inflation = 0;
  };

  // For each row used. Clusters are numbered by stratum, and only those with such a row count.
  Codes cluster_of_row;
  Codes stratum_of_cluster;
  // Those with a row used.
  std::vector<Stratum> strata;

  size_t clusters() const { return stratum_of_cluster.size(); }
  // The variance of a sum, from each cluster's part of it.
  double VarianceOfTotal(const Vector& by_cluster) const;
  double df() const { return static_cast<double>(clusters() - strata.size()); }
};

}  // namespace ogive
