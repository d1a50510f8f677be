#include "verifier/steering/error_shares.hpp"

#include <numeric>

namespace cutdensity {
namespace {

constexpr double kNegligibleShare = 1e-3;  // Of the error: a block with less is skipped.
constexpr double kUnexplainedShare = 0.2;  // Past this, the error that no lane accounts for is shared out too.
constexpr double kDensityWeight = 0.25;    // A formula is linear in f, so f's changes cause less error than F's.

/// A stored curve near s, to first order.
struct Tangent {
  LaneRow value = {};
  LaneRow slope = {};

  Tangent(std::span<const LaneRow> rows, double s) {
    for (std::size_t j = rows.size() - 1; j-- > 0;) {
      for (std::size_t lane = 0; lane < kBlockLanes; ++lane) {
        slope[lane] = slope[lane] * s + value[lane];
        value[lane] = value[lane] * s + rows[j][lane];
      }
    }
  }
};

/// For each variable and lane, how far the variable moves the inputs of the lane's formula across the box.
using Sensitivities = std::array<LaneRow, kMaxVariables>;

/// Adds those of the block's curves number s. What F gains from a coordinate, the rest loses.
void add_sensitivities(const LaneBlock& block, std::size_t s, const Task& task,
                       const PerRestQuantity<AffineModel>& rest, std::size_t variables, Sensitivities& total) {
  const std::size_t coordinates = task.region.coordinates;
  const PerRestQuantity<BallRow>& rest_slope = block.rest_slopes[s];
  Sensitivities own = {};
  LaneRow sum = {};
  for (std::size_t l = 0; l < variables; ++l) {
    const Tangent cdf(block.distribution[coordinates * s + std::min(l, coordinates - 1)], task.box.centre(l));
    for (std::size_t lane = 0; lane < kBlockLanes; ++lane) {
      const double rise = l < coordinates ? cdf.slope[lane] * task.box.radius(l) : 0;
      const double fall = rest_slope[kTotalLessSquares].value[lane] * rest[kTotalLessSquares].value.slope[l] +
                          rest_slope[kSquares].value[lane] * rest[kSquares].value.slope[l];
      const bool only_sum_counts = l >= 2 && block.ranked.time[lane] == 0;
      own[l][lane] = std::max(std::abs(rise + fall), only_sum_counts ? 0 : std::abs(rise));
      if (l < coordinates) sum[lane] += cdf.value[lane] - rise;
    }
  }
  const std::array<Tangent, 2> f = {Tangent(block.density[2 * s], task.box.centre(0)),
                                    Tangent(block.density[2 * s + 1], task.box.centre(1))};
  for (std::size_t lane = 0; lane < kBlockLanes; ++lane) {
    // A last stage divides by the sum of F, so there its relative change counts.
    const double least = s + 1 == block.rest_slopes.size() ? block.staged.least_last_sum[lane] : 0;
    const double scale = least > 0 ? 1 / std::max(least, sum[lane]) : 1;
    const double density = std::abs(f[0].value[lane]) + std::abs(f[1].value[lane]) + kUnderflow;
    for (std::size_t l = 0; l < variables; ++l) total[l][lane] += own[l][lane] * scale;
    for (std::size_t i = 0; i < 2; ++i)
      total[i][lane] += std::min(1.0, std::abs(f[i].slope[lane]) * task.box.radius(i) / density) * kDensityWeight;
  }
}

/// Nothing is known of a user's formula. Its remainder goes as the terms of highest degree do, unless the model has
/// lost those. Then each variable gets what the error falls by when that alone is fixed.
PerVariable shares_by_trial(Cover& cover, std::size_t variables) {
  constexpr double kTellingShare = 0.05;
  const Box box = cover.opened().box;
  const TaylorModel& model = cover.model_on(box);
  const double error = model.error;
  PerVariable shares = {};
  for (std::size_t i = model.basis->start[model.basis->degree]; i < model.basis->size(); ++i) {
    for (std::size_t l = 0; l < variables; ++l) shares[l] += std::abs(model.coefficients[i]) * model.basis->share[i][l];
  }
  if (std::accumulate(shares.begin(), shares.end(), 0.0) > kTellingShare * error) return shares;
  for (std::size_t l = 0; l < variables; ++l) {
    Box slice = box;
    slice.lower[l] = slice.upper[l] = box.centre(l);
    const double left = cover.model_on(slice).error;
    const double width = coordinate_on(box, cover.opened().region, cover.reduction(), l).value.slope[l];
    shares[l] = kNegligibleShare * width + (left < error ? 1 - left / error : 0);
  }
  return shares;
}

}  // namespace

PerVariable error_shares(Cover& cover, double error) {
  const Task& task = cover.opened();
  const Reduction& reduction = cover.reduction();
  const PerRestQuantity<AffineModel> rest = rest_on(task.box, task.region, reduction);
  const std::size_t variables = task.region.dimension(reduction);
  PerVariable shares = {};
  double unexplained = error;
  for (const auto& [block, errors] : cover.error_sources()) {
    if (*std::max_element(errors.begin(), errors.end()) < kNegligibleShare * error) continue;
    Sensitivities moves = {};
    for (std::size_t s = 0; s < block->rest_slopes.size(); ++s)
      add_sensitivities(*block, s, task, rest, variables, moves);
    for (std::size_t lane = 0; lane < kBlockLanes; ++lane) {
      double total = kUnderflow;
      for (std::size_t l = 0; l < variables; ++l) total += moves[l][lane];
      for (std::size_t l = 0; l < variables; ++l) shares[l] += errors[lane] * (moves[l][lane] / total);
      unexplained -= errors[lane];
    }
  }
  if (cover.has_formula() && !(unexplained < kUnexplainedShare * error)) {
    const PerVariable tried = shares_by_trial(cover, variables);
    const double total = std::accumulate(tried.begin(), tried.end(), kUnderflow);
    for (std::size_t l = 0; l < variables; ++l)
      shares[l] = unexplained < kInfinity ? shares[l] + unexplained * tried[l] / total : tried[l];
    return shares;
  }
  // That is mostly a power density's, whose series is poor where the width is large beside u.
  for (std::size_t i = 0; i < 2 && unexplained > kUnexplainedShare * error; ++i) {
    const Affine u = coordinate_on(task.box, task.region, reduction, i).value;
    shares[i] += unexplained * u.slope[i] / (u.constant + kUnderflow);
  }
  return shares;
}

}  // namespace cutdensity
