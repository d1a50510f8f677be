#include "verifier/steering/box_search.hpp"

#include <numeric>

#include "verifier/steering/cube_program.hpp"
#include "verifier/steering/error_shares.hpp"

namespace cutdensity {
namespace {

constexpr std::size_t kMostNodes = 1U << 15U;  // Keeps one task to milliseconds, so that a stop is prompt.
// These values are the fastest tried on the benchmark's mixtures.
constexpr std::size_t kNodesAfterStuck = 32;  // To narrow the leftover, once a new model is known to be needed.
constexpr double kStuckShare = 0.25;          // Of the error, which branching must still be able to gain.
constexpr double kShrunk = 0.7;               // A leftover this much smaller than its box is not split.
constexpr double kThinnestSlab = 0x1p-8;      // That is kept of a node in one step.
constexpr double kNegligibleRest = 1.0 / 64;  // Of the error: a variable with less is not worth a split.
constexpr double kRoundingLevel = 1e-9;       // A smaller relative error may be all rounding.
constexpr double kRoundingInBound = 2e-13;    // Relative.
constexpr double kToleranceShare = 0.8;       // The witness may lose the remainder.

/// A bound loses most on the products of two different variables. These factors, times a function with these slopes,
/// cancel them as far as they can: least squares, by the method of Gauss and Seidel.
PerVariable levelling_factors(const TaylorModel& model, const PerVariable& slopes) {
  constexpr int kSweeps = 3;
  const Monomials& basis = *model.basis;
  PerVariable factors = {};
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    for (std::size_t j = 0; j < basis.variables; ++j) {
      double along = 0;
      double length = kUnderflow;
      for (std::size_t l = 0; l < basis.variables; ++l) {
        if (l == j) continue;
        along += slopes[l] * (model.coefficients[basis.raised[l][1][1 + j]] + slopes[j] * factors[l]);
        length += slopes[l] * slopes[l];
      }
      factors[j] = -along / length;
    }
  }
  return factors;
}

class BoxSearch {
 public:
  BoxSearch(Cover& cover, const SearchOrders& orders) : cover_(cover), orders_(orders) {}

  SearchReport run(std::size_t most_models) {
    while (cover_.task() != nullptr && report_.models < most_models && nodes_ < kMostNodes) {
      if (cover_.task()->upper <= cutoff()) {
        cover_.settle_task();
      } else if (cover_.open()) {
        ++report_.models;
        shares_.reset();
        if (const Cover::Node* root = cover_.reduction().keeps_all() ? cover_.node() : nullptr)
          cover_.level(levelling_factors(root->model, cover_.rest().value.slope));
        branch_on_polynomial();
        if (cover_.close()) narrow_leftover();
      }
    }
    return report_;
  }

 private:
  [[nodiscard]] double cutoff() const { return std::max(low_enough(orders_), orders_.reached); }

  void branch_on_polynomial() {
    bool at_floor = false;
    std::size_t last_node = nodes_ + kMostNodes;
    while (const Cover::Node* node = cover_.node()) {
      ++nodes_;
      const std::size_t variables = node->model.basis->variables;
      PerVariable slopes = {};
      std::copy_n(&node->model.coefficients[1], variables, slopes.begin());
      const CubeSolution vertex = solve_on_cube(slopes, variables, node->conditions);
      const ModelBound& bound = cover_.bound(vertex.multipliers);
      const double value = node->upper > cutoff() && vertex.feasible ? note_candidate(*node, vertex.point) : -kInfinity;
      if (node->upper <= cutoff()) {
        cover_.settle();
        continue;
      }
      const bool is_deferred = cover_.is_deferred(*node);
      if (!is_deferred && cut_away(*node, bound)) continue;

      std::size_t widest = 0;
      double nonlinearity = 0;
      for (std::size_t l = 0; l < variables; ++l) {
        nonlinearity += bound.nonlinearity(l);
        if (bound.nonlinearity(l) > bound.nonlinearity(widest)) widest = l;
      }
      // Branching shrinks the nonlinear part, never the error. So it is of little use once the error dominates.
      const double error = node->model.error;
      const double gain = std::min(nonlinearity, bound.upper() - error - value);
      const bool stuck = !(gain > error * (value + error > cutoff() ? 1 : kStuckShare)) ||
                         node->radius[widest] <= Cover::kSmallestRadius;
      if (stuck && !shares_) {
        shares_ = error_shares(cover_, error);
        at_floor = error_is_at_floor(*node, vertex);
        if (!at_floor) last_node = nodes_ + kNodesAfterStuck;
      }
      if (stuck && at_floor) {
        cover_.settle();
      } else if (stuck || is_deferred || nodes_ >= last_node) {
        cover_.defer();
      } else {
        cover_.halve(widest, vertex.point[widest] >= 0 ? Side::right : Side::left);
      }
    }
  }

  /// Where the bound falls steeply from a face, settles all but a slab along that face. Returns whether it did.
  bool cut_away(const Cover::Node& node, const ModelBound& bound) {
    std::array<int, kMaxVariables> halvings = {};
    const double height = cutoff();
    for (std::size_t l = 0; l < node.model.basis->variables; ++l) {
      for (double radius = 1; radius > kThinnestSlab && node.radius[l] * radius > Cover::kSmallestRadius &&
                              bound.upper_away_from_face(l, radius) <= height;
           radius /= 2)
        ++halvings[l];
    }
    if (*std::max_element(halvings.begin(), halvings.end()) == 0) return false;
    cover_.trim(halvings);
    return true;
  }

  /// Returns the polynomial's value at the vertex.
  double note_candidate(const Cover::Node& node, const PerVariable& vertex) {
    const double value = node.model.approximate(vertex, scratch_);
    if (!(value - node.model.error > report_.best.value)) return value;
    report_.best = {value - node.model.error, cover_.opened().region, place_of(node, vertex)};
    orders_.best = std::max(orders_.best, report_.best.value);
    return value;
  }

  /// A point of a node, in the cells' coordinates.
  [[nodiscard]] PerVariable place_of(const Cover::Node& node, const PerVariable& point) const {
    const Box& box = cover_.opened().box;
    PerVariable t = {};
    for (std::size_t l = 0; l < node.model.basis->variables; ++l)
      t[l] = box.centre(l) + box.radius(l) * (node.centre[l] + node.radius[l] * point[l]);
    return t;
  }

  /// Whether a smaller box would not have a much smaller error: a single point does not. That is so at the level of
  /// rounding, and sooner where the reduction has errors of its own.
  bool error_is_at_floor(const Cover::Node& node, const CubeSolution& vertex) {
    const Reduction& reduction = cover_.reduction();
    const bool is_rounding = node.model.error < kRoundingLevel * (1 + std::abs(node.model.coefficients[0]));
    const bool has_own_errors =
        reduction.is_coarse || reduction.has_squares() || (cover_.has_formula() && !reduction.keeps_all());
    if (!is_rounding && !(vertex.feasible && has_own_errors)) return false;
    const double at_point = cover_.error_at(place_of(node, vertex.feasible ? vertex.point : PerVariable()));
    return node.model.error < (is_rounding ? 3 : 1.5) * at_point;
  }

  /// The task that closing added is split, unless it is much smaller than the one that was opened.
  void narrow_leftover() {
    const Box& old = cover_.opened().box;
    const Box& next = cover_.task()->box;
    const double total_share = shares_ ? std::accumulate(shares_->begin(), shares_->end(), 0.0) : 0;
    double before = 0;
    double after = 0;
    double worst = 0;
    std::size_t widest = kMaxVariables;
    for (std::size_t l = 0; l < kMaxVariables; ++l) {
      if (old.radius(l) == 0) continue;
      const double share = shares_ && total_share > 0 && total_share < kInfinity ? (*shares_)[l] : old.radius(l);
      const double left = share * (next.radius(l) / old.radius(l));
      before += share;
      after += left;
      if (next.radius(l) > Box::kGrain && left > worst) {
        worst = left;
        widest = l;
      }
    }
    if (after < kShrunk * before) return;
    if (widest == kMaxVariables || worst < after * kNegligibleRest) {
      cover_.settle_task();  // Out of precision.
    } else {
      cover_.split_task(widest);
    }
  }

  Cover& cover_;
  SearchOrders orders_;
  SearchReport report_;
  std::size_t nodes_ = 0;
  std::optional<PerVariable> shares_;  ///< Of the error, by variable. Known once the open model's error was in the way.
  std::vector<double> scratch_;
};

}  // namespace

double low_enough(const SearchOrders& orders) {
  const auto& [claim, tolerance, slack, reached, best, one_thread] = orders;
  if (best == -kInfinity) return claim && !tolerance ? *claim : best;
  const double floor = best + std::max(slack, kRoundingInBound * std::max(1.0, std::abs(best)));
  double height = tolerance ? best + kToleranceShare * *tolerance : kInfinity;
  if (claim && best <= *claim)
    return std::max(std::min(height, *claim), std::min(floor, *claim + kRoundingInBound * std::abs(best)));
  // The claim is probably false; the search now looks for a point that shows it.
  if (claim) height = std::min(height, best + (best - *claim) / 4);
  return std::max(height, floor);
}

SearchReport search_boxes(Cover& cover, const SearchOrders& orders, std::size_t most_models) {
  return BoxSearch(cover, orders).run(most_models);
}

std::vector<double> coordinates_of(const Candidate& candidate, const Reduction& reduction) {
  std::vector<double> coordinates;
  for (std::size_t l = 0; l < candidate.region.coordinates; ++l) {
    const std::uint32_t cell = candidate.region.cells[l];
    coordinates.push_back(reduction.centre[cell].midpoint() + reduction.radius[cell].midpoint() * candidate.at[l]);
  }
  return coordinates;
}

}  // namespace cutdensity
