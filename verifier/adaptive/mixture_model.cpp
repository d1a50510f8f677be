#include "verifier/adaptive/mixture_model.hpp"

#include <numeric>

#include "numeric/enclosure.hpp"

namespace cutdensity {
namespace {

/// The models' degree for each number of variables. It falls because the number of monomials grows.
constexpr std::array<std::size_t, kMaxVariables + 1> kDegrees = {0, 0, 6, 5, 4, 4, 4, 3, 3};

double sum_of_lanes(const double* lanes) { return std::accumulate(lanes, lanes + kBlockLanes, 0.0); }

/// Whether the exponents of independent thresholds stay where exponential() and exponential_curve() are proved.
bool exponents_in_range(const ModelRequest& request) {
  const LaneBlocks& blocks = request.lanes[SchemeType::independent_thresholds];
  if (blocks.blocks == 0) return true;
  const Affine& rest = request.rest.value;
  const double steepest = -*std::min_element(rest.slope.begin(), rest.slope.end());
  return blocks.largest_slope * steepest < 3.99 && blocks.largest_slope * std::abs(rest.constant) < 15.9 &&
         blocks.largest_slope * request.rest.error < 0.1;
}

}  // namespace

ModelBases::ModelBases(const Reduction& reduction) {
  for (std::size_t variables = reduction.terminals.is_any() ? 2 : reduction.most_variables;
       variables <= reduction.most_variables; ++variables) {
    towers_[variables] = std::make_unique<MonomialTower>(variables, kDegrees[variables]);
  }
}

MixtureModeller::MixtureModeller(const Reduction& reduction, const SchemeLanes& lanes, const ModelBases& bases,
                                 VectorPath path)
    : reduction_(reduction), lanes_(lanes), bases_(bases), kernel_(scheme_kernel(path)), gathered_(lanes) {}

void MixtureModeller::build(const Region& region, const Box& box, MixtureModel& out) {
  const MonomialTower& tower = bases_[region.variables];
  gathered_.move_to(region);
  work_.resize(std::max(work_.size(), 2 * tower.top().size()));
  const Terminals terminals = reduction_.terminals;
  const Interval not_last = terminals.is_any() ? 1.0 : 1.0 - Interval(1) / static_cast<double>(terminals.count());
  const auto chance = [&](std::size_t rivals) {
    return rivals == 0 ? not_last : Interval(1) / static_cast<double>(1 + rivals);
  };
  const ModelRequest request = {region,
                                box,
                                gathered_,
                                tower,
                                terminals,
                                rest_on(box, region, reduction_),
                                {chance(1 + region.above[0]), chance(region.above[1])},
                                work_.front().lanes.data()};

  out.model.basis = &tower.top();
  out.model.coefficients.assign(tower.top().size(), 0);
  if (!exponents_in_range(request)) {
    out.model.error = kInfinity;
    for (std::size_t l = 0; l < kMaxVariables; ++l) out.blame[l] = -request.rest.value.slope[l];
    return;
  }
  add_lanes(request, out);
  for (std::size_t end = 0; end < 2; ++end) {
    const std::uint32_t cell = region.cells[end];
    out.model.add(end, 0,
                  lanes_.clocks() * (1.0 - reduction_.centre[cell] - reduction_.radius[cell] * box.centre(end)));
    out.model.add(end, 1, -lanes_.clocks() * reduction_.radius[cell] * box.radius(end));
    for (const SchemeLanes::Power& power : lanes_.powers()) add_power(power, request, end, out);
  }
  if (!std::isfinite(out.model.error + out.model.norm())) {
    out.model.coefficients.assign(tower.top().size(), 0);
    out.model.error = kInfinity;
  }
}

void MixtureModeller::add_lanes(const ModelRequest& request, MixtureModel& out) {
  for (std::vector<double>& total : sums_.coefficients) total.clear();
  sums_.error = sums_.norm = {};
  sums_.blame = {};
  kernel_(request, sums_);

  for (std::size_t variables = 1; variables <= request.region.variables; ++variables) {
    const std::vector<double>& total = sums_.coefficients[variables];
    const std::vector<Monomials::Index>& place = request.tower.embedding(variables);
    for (std::size_t i = 0; i * kBlockLanes < total.size(); ++i)
      out.model.coefficients[place[i]] += sum_of_lanes(&total[i * kBlockLanes]);
  }
  // A block adds up to four models to a lane; then come the sums over the lanes and over the numbers of variables.
  std::size_t roundings = 2 + kBlockLanes + kMaxVariables;
  for (const SchemeType type : kSchemeTypes) roundings += 4 * gathered_[type].blocks;
  out.model.error = inflate(sum_of_lanes(sums_.error.data()) +
                            static_cast<double>(roundings) * kRoundoff * sum_of_lanes(sums_.norm.data()));
  for (std::size_t l = 0; l < kMaxVariables; ++l) out.blame[l] = sum_of_lanes(sums_.blame[l].data());
}

/// f = A u^(A-1): its Taylor series with Lagrange's remainder, or, where that is worse, its range.
void MixtureModeller::add_power(const SchemeLanes::Power& power, const ModelRequest& request, std::size_t end,
                                MixtureModel& out) const {
  const std::uint32_t cell = request.region.cells[end];
  const Interval centre = reduction_.centre[cell] + reduction_.radius[cell] * request.box.centre(end);
  const Interval radius = reduction_.radius[cell] * request.box.radius(end);
  const Interval u = centre + radius * Interval(-1, 1);
  const Interval exponent = power.exponent - 1.0;
  const Interval scale = power.weight * power.exponent * request.cut_chance[end];
  const Interval range = scale * unit_power(u, exponent);

  const std::size_t degree = out.model.basis->degree;
  std::array<Interval, kMaxDegree + 1> terms = {scale * unit_power(centre, exponent)};
  Interval remainder = range;
  for (std::size_t j = 0; j <= degree; ++j) {
    const Interval step = (exponent - static_cast<double>(j)) / static_cast<double>(j + 1) * radius;
    if (j < degree) terms[j + 1] = terms[j] * step / centre;
    remainder = remainder * step / u;
  }
  const double before = out.model.error;
  if (remainder.magnitude() < range.radius()) {
    for (std::size_t j = 0; j <= degree; ++j) out.model.add(end, j, terms[j]);
    out.model.add(end, 0, {-remainder.magnitude(), remainder.magnitude()});
  } else {
    out.model.add(end, 0, range);
  }
  out.blame[end] += out.model.error - before;
}

}  // namespace cutdensity
