#include "tools/explanation/edge_measure.hpp"

#include <map>
#include <numeric>
#include <set>

#include "verifier/adaptive/mixture_model.hpp"

namespace cutdensity {
namespace {

WeightedSegment part_of(const WeightedSegment& whole, const Exact& start, const Exact& end) {
  WeightedSegment part = {whole.weight * (end - start), {}, {}};
  for (std::size_t l = 0; l < whole.from.size(); ++l) {
    part.from.push_back(whole.from[l] + start * (whole.to[l] - whole.from[l]));
    part.to.push_back(whole.from[l] + end * (whole.to[l] - whole.from[l]));
  }
  return part;
}

Exact middle_of(const WeightedSegment& segment, std::size_t l) { return (segment.from[l] + segment.to[l]) / 2; }

/// u1 <= u2, and the others descend.
WeightedSegment in_order(const WeightedSegment& segment) {
  std::vector<std::size_t> order(segment.from.size());
  std::iota(order.begin(), order.end(), 0);
  const auto is_lower = [&](std::size_t a, std::size_t b) { return middle_of(segment, a) < middle_of(segment, b); };
  std::sort(order.begin(), order.begin() + 2, is_lower);
  std::sort(order.rbegin(), order.rend() - 2, is_lower);
  WeightedSegment ordered = {segment.weight, {}, {}};
  for (const std::size_t l : order) {
    ordered.from.push_back(segment.from[l]);
    ordered.to.push_back(segment.to[l]);
  }
  return ordered;
}

/// Cuts the segment wherever a coordinate passes a knot or another coordinate.
void add_smooth_parts(const WeightedSegment& segment, const std::vector<Exact>& knots,
                      std::vector<WeightedSegment>& parts) {
  std::set<Exact> cuts = {0, 1};
  const auto cut_at_zero = [&cuts](const Exact& start, const Exact& end) {
    if (start.sign() * end.sign() < 0) cuts.insert(start / (start - end));
  };
  for (std::size_t l = 0; l < segment.from.size(); ++l) {
    const auto [low, high] = std::minmax(segment.from[l], segment.to[l]);
    for (auto knot = std::upper_bound(knots.begin(), knots.end(), low); knot != knots.end() && *knot < high; ++knot)
      cut_at_zero(segment.from[l] - *knot, segment.to[l] - *knot);
    for (std::size_t m = 0; m < l; ++m) cut_at_zero(segment.from[l] - segment.from[m], segment.to[l] - segment.to[m]);
  }
  for (auto cut = cuts.begin(); *cut != 1; ++cut) parts.push_back(in_order(part_of(segment, *cut, *std::next(cut))));
}

/// A tie counts as if u2 were a little higher, u1 a little lower, and the others lower still.
std::size_t others_above(const WeightedSegment& part, std::size_t end) {
  std::size_t count = 0;
  while (2 + count < part.from.size() && middle_of(part, 2 + count) > middle_of(part, end)) ++count;
  return count;
}

/// A threshold at t costs the density of each end's coordinate at t, times its chance to cut. That is a step function.
Exact least_threshold_cost(const std::vector<WeightedSegment>& parts, Terminals terminals) {
  std::map<Exact, Exact> steps = {{0, 0}, {1, 0}};
  for (const WeightedSegment& part : parts) {
    for (std::size_t end = 0; end < 2; ++end) {
      const auto [low, high] = std::minmax(part.from[end], part.to[end]);
      if (low == high) continue;
      const std::size_t rivals = others_above(part, end) + 1 - end;
      const Exact comes_last = rivals > 0 || terminals.is_any() ? Exact() : Exact(1, terminals.count());
      const Exact cost = part.weight * (Exact(1) / (1 + rivals) - comes_last) / (high - low);
      steps[low] += cost;
      steps[high] -= cost;
    }
  }
  Exact cost;
  std::optional<Exact> least;
  for (const auto& [place, step] : steps) {
    cost += step;
    if (place < 1) least = std::min(least.value_or(cost), cost);
  }
  return least.value();
}

/// The mean over [-1, 1] of the model's polynomial, with each variable a line.
Interval mean_along(const TaylorModel& model, const std::vector<IntervalPolynomial>& lines) {
  std::vector<IntervalPolynomial> monomials = {{1.0}};
  Interval mean = model.coefficients[0];
  for (std::size_t i = 1; i < model.coefficients.size(); ++i) {
    const Monomials::Step& factor = model.basis->factor[i];
    const IntervalPolynomial& monomial = monomials.emplace_back(monomials[factor.from] * lines[factor.to]);
    for (std::size_t j = 0; j < monomial.size(); j += 2)
      mean += model.coefficients[i] * monomial[j] / static_cast<double>(j + 1);
  }
  return mean;
}

/// Lower bounds on one scheme's mean density along smooth parts.
class SchemeMeans {
 public:
  SchemeMeans(const Scheme& scheme, Terminals terminals, const Control& control)
      : mixture_({{scheme.type, 1, scheme.density, scheme.parts, scheme.formula}}),
        tables_({mixture_, control}, terminals.is_any() ? Reduction::with_rest_spread_evenly(mixture_, Exact(1, 8))
                                                        : Reduction(mixture_, {.terminals = terminals})),
        modeller_(tables_) {}

  /// The part may cross a knot of the reduction that is none of the scheme's.
  double least_total(const WeightedSegment& part) {
    std::vector<WeightedSegment> smooth;
    add_smooth_parts(part, tables_.reduction.knots, smooth);
    Interval total;
    for (const WeightedSegment& piece : smooth) total += piece.weight.interval() * least_mean(piece, 5);
    return tables_.lanes.unmodelled != 0 ? 0 : total.lower();
  }

 private:
  double least_mean(const WeightedSegment& part, int halvings) {
    const std::vector<Exact>& knots = tables_.reduction.knots;
    Region region = {part.from.size(), {}, {others_above(part, 0), others_above(part, 1)}};
    Box box = Box::whole(region.coordinates);
    std::vector<IntervalPolynomial> lines;
    for (std::size_t l = 0; l < region.coordinates; ++l) {
      const Exact middle = middle_of(part, l);
      const auto to = l == 1 ? std::upper_bound(knots.begin() + 1, knots.end() - 1, middle)
                             : std::lower_bound(knots.begin() + 1, knots.end() - 1, middle);
      region.cells[l] = static_cast<std::uint32_t>(to - knots.begin() - 1);
      const Exact width = *to - *std::prev(to);
      const Exact centre = 2 * (middle - *std::prev(to)) / width - 1;
      const Exact reach = (part.to[l] - part.from[l]) / width;
      box.restrict_to(l, hull((centre - reach).interval(), (centre + reach).interval()));
      const Exact radius = box.radius(l) > 0 ? Exact::from_double(box.radius(l)) : 1;
      lines.push_back(
          {((centre - Exact::from_double(box.centre(l))) / radius).interval(), (reach / radius).interval()});
    }
    modeller_.build_majorant(region, box, model_);
    if (model_.error < 1e-6 || halvings == 0) return std::max(0.0, (mean_along(model_, lines) - model_.error).lower());
    const Interval first = least_mean(part_of(part, 0, Exact(1, 2)), halvings - 1);
    return ((first + least_mean(part_of(part, Exact(1, 2), 1), halvings - 1)) / 2.0).lower();
  }

  Mixture mixture_;
  ModelTables tables_;
  MixtureModeller modeller_;
  TaylorModel model_;
};

}  // namespace

MeasureCosts costs_under(const std::vector<WeightedSegment>& measure, const Mixture& mixture, Terminals terminals,
                         const Control& control) {
  std::vector<WeightedSegment> parts;
  Exact total;
  for (const WeightedSegment& segment : measure) {
    EdgePoint{segment.from, terminals}.validate();
    EdgePoint{segment.to, terminals}.validate();
    const auto count = std::ssize(segment.from);
    if (count != std::ssize(segment.to) || (terminals.is_any() ? count > 9 : count != terminals.count()))
      throw InputError("a segment has the wrong number of coordinates");
    if (segment.weight.sign() <= 0 || (total += segment.weight) > 1)
      throw InputError("the weights of a measure must be positive, and sum to at most 1");
    add_smooth_parts(segment, {}, parts);
  }
  MeasureCosts costs = {{}, least_threshold_cost(parts, terminals)};
  costs.schemes.assign(mixture.schemes().size(), costs.threshold);
  parallel_for(costs.schemes.size(), control, [&](std::size_t index, std::size_t) {
    if (mixture.schemes()[index].traits().is_single_threshold()) return;
    SchemeMeans means(mixture.schemes()[index], terminals, control.alone_if(/*small=*/true));
    Interval cost;
    for (const WeightedSegment& part : parts) {
      control.throw_if_stopped();
      cost += means.least_total(part);
    }
    costs.schemes[index] = Exact::from_double(std::max(0.0, cost.lower()));
  });
  return costs;
}

}  // namespace cutdensity
