#include "verifier/steering/blame.hpp"

namespace cutdensity {
namespace {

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

using Sways = std::array<LaneRow, kMaxVariables>;

/// Adds how far each variable moves the inputs of a layer's formula. What F gains from a coordinate, the rest loses.
void add_sways(const LaneBlock& block, std::size_t s, const Task& task, const std::array<AffineModel, 2>& rest,
               std::size_t variables, Sways& sways) {
  const std::size_t coordinates = task.region.variables;
  const LaneBlock::LayerRows& layer = block.layers[s];
  Sways own = {};
  LaneRow sum = {};
  for (std::size_t l = 0; l < variables; ++l) {
    const Tangent cdf(block.distribution[coordinates * s + std::min(l, coordinates - 1)], task.box.centre(l));
    for (std::size_t lane = 0; lane < kBlockLanes; ++lane) {
      const double rise = l < coordinates ? cdf.slope[lane] * task.box.radius(l) : 0;
      const double fall = layer.rest_slope[0].value[lane] * rest[0].value.slope[l] +
                          layer.rest_slope[1].value[lane] * rest[1].value.slope[l];
      const bool only_sum_counts = l >= 2 && block.node[lane] == 0;
      own[l][lane] = std::max(std::abs(rise + fall), only_sum_counts ? 0 : std::abs(rise));
      if (l < coordinates) sum[lane] += cdf.value[lane] - rise;
    }
  }
  const std::array<Tangent, 2> f = {Tangent(block.density[2 * s], task.box.centre(0)),
                                    Tangent(block.density[2 * s + 1], task.box.centre(1))};
  for (std::size_t lane = 0; lane < kBlockLanes; ++lane) {
    const double scale = layer.least[lane] > 0 ? 1 / std::max(layer.least[lane], sum[lane]) : 1;
    const double density = std::abs(f[0].value[lane]) + std::abs(f[1].value[lane]) + kUnderflow;
    for (std::size_t l = 0; l < variables; ++l) sways[l][lane] += own[l][lane] * scale;
    for (std::size_t i = 0; i < 2; ++i)
      sways[i][lane] += std::min(1.0, std::abs(f[i].slope[lane]) * task.box.radius(i) / density) / 4;
  }
}

}  // namespace

PerVariable blame_of(const MixtureModeller& modeller, const Task& task, const Reduction& reduction, double error) {
  const std::array<AffineModel, 2> rest = rest_on(task.box, task.region, reduction);
  const std::size_t variables = task.region.dimension(reduction);
  PerVariable blame = {};
  double unexplained = error;
  for (const auto& [block, errors] : modeller.error_sources()) {
    if (*std::max_element(errors.begin(), errors.end()) < 1e-3 * error) continue;
    Sways sways = {};
    for (std::size_t s = 0; s < block->layers.size(); ++s) add_sways(*block, s, task, rest, variables, sways);
    for (std::size_t lane = 0; lane < kBlockLanes; ++lane) {
      double total = kUnderflow;
      for (std::size_t l = 0; l < variables; ++l) total += sways[l][lane];
      for (std::size_t l = 0; l < variables; ++l) blame[l] += errors[lane] * (sways[l][lane] / total);
      unexplained -= errors[lane];
    }
  }
  // That is mostly a power density's, whose series is poor where the width is large beside u.
  for (std::size_t i = 0; i < 2 && unexplained > 0.2 * error; ++i) {
    const Affine u = coordinate_on(task.box, task.region, reduction, i).value;
    blame[i] += unexplained * u.slope[i] / (u.constant + kUnderflow);
  }
  return blame;
}

}  // namespace cutdensity
