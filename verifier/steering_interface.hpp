// The one door between a proof and the guesses that steer it.
//
// A proof needs many choices: which method to try, where to split a box, where to look for a counterexample. Good
// choices make it fast, and bad ones make it slow or inconclusive. None can make it wrong. So the code that chooses, in
// verifier/steering/, need not be read by a referee. It acts only through the objects that it is handed here, and each
// of those is right for every sequence of calls, with any arguments.
#pragma once

#include "base/numeric/quadrature.hpp"
#include "verifier/adaptive/regions.hpp"
#include "verifier/verify.hpp"
#include "verifier/witnesses.hpp"

namespace cutdensity {

class AdaptiveProof;
class CaseWork;
class Cover;

/// A convex set of points, with an inside, on which the cut density has no jump.
struct SmoothSet {
  std::vector<Exact> lower;
  std::vector<Exact> upper;
  std::vector<std::size_t> ascending;  ///< Coordinates that must rise in this order.
  Exact sum = 1;                       ///< The coordinates sum to at most this,
  bool sum_is_reached = false;         ///< or to exactly this.
};

// A proof carries the next four structs from one call of the steering to the next. No bound depends on them.

/// A place where the density seems to reach `value`.
struct Candidate {
  double value = -kInfinity;
  Region region;
  PerVariable at = {};  ///< In the cells' coordinates.
};

/// The same for the counting method.
struct CountedPoint {
  struct Group {
    double v;
    double count;
  };
  double value = -kInfinity;
  std::array<double, 2> ends = {};
  std::vector<Group> others = {};
  bool has_even_rest = false;  ///< What these leave over is spread over ever more terminals.
};

/// What the search on each box of a round is told: the Goal in floating point, and what is known so far.
struct SearchOrders {
  std::optional<double> claim = {};
  std::optional<double> tolerance = {};
  double slack = 0;             ///< Widths below this are of no use.
  double reached = -kInfinity;  ///< So are bounds below this.
  double best = -kInfinity;     ///< The value of the highest candidate.
  bool one_thread = false;      ///< The round is done sooner than other threads would start.
};

struct SearchReport {
  Candidate best;
  std::size_t models = 0;  ///< How many Taylor models it had built, as a measure of its work.
};

/// Its functions may be called from several threads at once.
class Steering {
 public:
  virtual ~Steering() = default;

  /// The methods to try in turn. Those that do not apply are skipped.
  [[nodiscard]] virtual std::vector<Method> methods(const Mixture& mixture, Terminals terminals) const = 0;
  /// Makes the attempts of the adaptive method.
  virtual void lead(AdaptiveProof& proof) const = 0;
  /// Works on one box for a short while.
  virtual SearchReport search(Cover& cover, const SearchOrders& orders) const = 0;
  /// Works on one case of the counting method. Returns a place where the density seems high.
  virtual CountedPoint search_case(CaseWork& work, const SearchOrders& orders) const = 0;
  /// A rule for which quadrature_error(rule, growth, degree) is small.
  [[nodiscard]] virtual Quadrature quadrature_rule(double growth, std::size_t degree) const = 0;
  /// Offers a point about 10^-digits inside `set` from `target`.
  virtual void seek_witness(const SmoothSet& set, const std::vector<Exact>& target, int digits,
                            Witnesses& witnesses) const = 0;
  /// For an unbounded density: offers points until one is above `height`.
  virtual void seek_witness_above(const Exact& height, Witnesses& witnesses, const Control& control) const = 0;
};

/// The steering of verifier/steering/.
const Steering& default_steering();

}  // namespace cutdensity
