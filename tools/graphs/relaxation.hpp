#pragma once

#include "tools/graphs/network.hpp"

namespace cutdensity {

/// The CKR relaxation of a network, with a primal and a dual solution that its solvers improve.
///
/// The dual sends, for each edge and terminal i, a flow y between 0 and the edge's weight. If the ends of the edge
/// get different labels, it pays its weight, which is at least y(label of from) - y(label of to). Summing over the
/// edges, any cut weighs at least the sum over the vertices of their least charge, where the charge of v for label i
/// is its net outflow of i plus the weight of its edges to other terminals.
struct Relaxation {
  /// An edge between two vertices that are not terminals, numbered from 0.
  struct Link {
    std::uint32_t from;
    std::uint32_t to;
    double weight;
  };

  explicit Relaxation(const Network& graph);

  const Network& network;
  std::size_t k;
  std::size_t free_vertices;
  Units scale = 1;  ///< The units in a weight of 1.
  std::vector<Link> links;
  std::vector<double> base;   ///< For each free vertex and label: the weight of its edges to other terminals.
  std::vector<double> x;      ///< For each free vertex, a point of the simplex.
  std::vector<double> flows;  ///< For each link and label.

  [[nodiscard]] std::vector<double> charges(const std::vector<double>& some_flows) const;
  // These two are approximate, and leave out the edges between terminals.
  [[nodiscard]] double primal_value(const std::vector<double>& some_x) const;
  [[nodiscard]] double dual_value(const std::vector<double>& some_flows) const;

  // These two are exact, in units, whatever the solutions are. A stop throws Interrupted.
  /// A lower bound on the relaxation, and so on every multiway cut of the network, from `flows`.
  [[nodiscard]] Exact proved_bound(const Control& control) const;
  /// The value of a feasible solution next to `x`.
  [[nodiscard]] Exact proved_value(const Control& control) const;
  /// The free vertices as points of the simplex.
  [[nodiscard]] Embedding embedding() const;
};

/// Comes ever closer to the optimum by the primal-dual hybrid gradient method, with restarts. Keeps the best of each
/// side. Whenever the relative gap has fallen tenfold or the steps have doubled, it calls `is_enough` with the gap and
/// the steps.
void approach_optimum(Relaxation& relaxation, const std::function<bool(double, std::size_t)>& is_enough,
                      const Control& control);

/// Solves the relaxation on Clp, starting from its solutions. What Clp reports is only a new pair of
/// solutions, which may be worse.
void solve_on_clp(Relaxation& relaxation, const Control& control);

}  // namespace cutdensity
