#include "tools/optimizer/shorten.hpp"

#include <numeric>

#include "tools/optimizer/formula_kernel.hpp"

namespace cutdensity::search {
namespace {

constexpr double kTrace = 1e-4;  // A smaller height or chance is taken as 0.

/// Integers with this sum, in proportion to the values, by largest remainders.
std::vector<std::int64_t> apportion(std::vector<double> values, std::int64_t total) {
  const double sum = std::accumulate(values.begin(), values.end(), 0.0);
  std::vector<std::int64_t> units;
  std::int64_t left = total;
  for (double& value : values) {
    value = sum > 0 ? value / sum * static_cast<double>(total)
                    : static_cast<double>(total) / static_cast<double>(values.size());
    units.push_back(static_cast<std::int64_t>(value));
    left -= units.back();
    value -= static_cast<double>(units.back());
  }
  for (; left > 0; --left) {
    const auto largest = std::max_element(values.begin(), values.end());
    *largest -= 1;
    ++units[static_cast<std::size_t>(largest - values.begin())];
  }
  return units;
}

std::vector<Piece> pieces_of(const Space& space, const std::vector<std::int64_t>& units, std::int64_t scale) {
  std::vector<Piece> pieces;
  for (std::size_t cell = 0; cell < space.cells(); ++cell) {
    if (units[2 * cell] + units[2 * cell + 1] == 0) continue;
    pieces.push_back(Piece::linear(space.knots()[cell], space.knots()[cell + 1], Exact(units[2 * cell], scale),
                                   Exact(units[2 * cell + 1], scale)));
  }
  return pieces;
}

/// The heights of a part, over its mass. The descent never quite reaches 0, so what is left of a height that it has
/// driven down becomes 0. Where the formula divides by F, that is measured against F.
std::vector<double> without_traces(std::vector<double> heights, double mass, bool is_divisor) {
  double before = 0;
  for (double& height : heights) {
    height /= mass;
    if (height < kTrace * (is_divisor ? before : 1)) height = 0;
    before += height / static_cast<double>(heights.size());
  }
  return heights;
}

/// On n equal cells, the mass is 1 when the 2n ends sum to 2n.
ThresholdDensity even_density(const Space& space, const Column& column, std::size_t part, std::int64_t scale) {
  const auto block = static_cast<std::int64_t>(space.block_size(column.kind));
  const auto size = static_cast<std::int64_t>(2 * space.cells());
  const auto ends = column.ends.begin() + size * static_cast<std::int64_t>(part);
  const bool is_divisor = column.kind.needs_floor() && (column.kind.formula || part + 1 == space.parts(column));
  const std::vector<double> heights = without_traces({ends, ends + size}, space.mass(column, part), is_divisor);
  const std::int64_t first = std::clamp<std::int64_t>(std::llround(heights[0] * static_cast<double>(scale)),
                                                      is_divisor ? 1 : 0, size * scale / block);
  std::vector<std::int64_t> units = apportion({heights.begin() + block, heights.end()}, size * scale - block * first);
  units.insert(units.begin(), static_cast<std::size_t>(block), first);
  return ThresholdDensity::from_pieces(pieces_of(space, units, scale));
}

/// A stage, a rank or a turn whose amount rounds to 0 is left out.
Scheme even_scheme(const Space& space, const Column& column, const Exact& weight, std::int64_t scale) {
  Scheme scheme = {column.kind.type, weight, {}};
  const SchemeTraits& traits = scheme.traits();
  std::vector<double> masses;
  for (std::size_t part = 0; part < space.parts(column); ++part) masses.push_back(space.mass(column, part));
  std::vector<std::int64_t> units(masses.size(), scale);
  if (traits.amounts == Amounts::shares) units = apportion(masses, scale);
  for (std::size_t part = 0; part < masses.size() && traits.most_parts > 0; ++part) {
    if (traits.amounts == Amounts::lengths && part + 1 < masses.size())
      units[part] = std::llround(std::min<double>(masses[part], kLongestStage) * static_cast<double>(scale));
    const Turn turn = column.turns.empty() ? Turn{.is_sure = true} : column.turns[part];
    if (!turn.is_sure)
      units[part] = masses[part] < kTrace ? 0 : std::llround(masses[part] * static_cast<double>(scale));
    if (units[part] > 0)
      scheme.parts.push_back({Exact(units[part], scale), even_density(space, column, part, scale), turn.place});
  }
  if (column.kind.formula) {
    scheme.formula = column.kind.formula->formula;
    scheme.parts.resize(scheme.formula->curve_names.size());  // Without curves, a column has a part that does nothing.
  }
  if (traits.list == nullptr && !scheme.parts.empty()) scheme.density = scheme.parts[0].density;
  return scheme;
}

/// Unequal cells occur in the paper's family. Its single threshold is rounded with its weight, as the paper prints it.
Mixture shorten_uneven(const Space& space, const Design& design, std::int64_t scale) {
  std::vector<Scheme> schemes;
  Exact total;
  for (const Column& column : design) {
    Scheme scheme = {column.kind.type, Exact(std::llround(column.weight * static_cast<double>(scale)), scale), {}};
    if (scheme.weight.is_zero()) continue;
    if (scheme.traits().is_single_threshold()) {
      std::vector<std::int64_t> units;
      for (const double end : column.ends)
        units.push_back(std::llround(column.weight * end * static_cast<double>(scale)));
      const std::vector<Piece> pieces = pieces_of(space, units, scale);
      if (pieces.empty()) continue;
      scheme.density = ThresholdDensity::from_pieces(pieces, std::nullopt);
      scheme.weight = scheme.density.given_mass();
    } else {
      scheme.density = ThresholdDensity::uniform(0, space.flat_limit());
    }
    total += scheme.weight;
    schemes.push_back(std::move(scheme));
  }
  // The heaviest scheme takes up the difference, unless that would lengthen the single threshold's numbers.
  const auto room = [](const Scheme& scheme) {
    return scheme.traits().is_single_threshold() ? scheme.weight / 100 : scheme.weight;
  };
  std::max_element(schemes.begin(), schemes.end(), [&](const Scheme& a, const Scheme& b) {
    return room(a) < room(b);
  })->weight += 1 - total;
  return Mixture(std::move(schemes));
}

}  // namespace

Mixture shorten(const Space& space, const Design& design, int digits) {
  const std::int64_t scale = power_of_ten(digits).to_integer();
  if (!space.is_even()) return shorten_uneven(space, design, scale);
  std::vector<double> weights;
  for (const Column& column : design) weights.push_back(column.weight);
  const std::int64_t weight_scale = design.size() <= 10 ? std::max<std::int64_t>(scale, 1000) : 100 * scale;
  const std::vector<std::int64_t> units = apportion(weights, weight_scale);
  std::vector<Scheme> schemes;
  for (std::size_t j = 0; j < design.size(); ++j) {
    if (units[j] > 0) schemes.push_back(even_scheme(space, design[j], Exact(units[j], weight_scale), scale));
  }
  std::stable_sort(schemes.begin(), schemes.end(), [](const Scheme& a, const Scheme& b) {
    return a.type != b.type ? a.type < b.type : a.weight > b.weight;
  });
  return Mixture(std::move(schemes));
}

}  // namespace cutdensity::search
