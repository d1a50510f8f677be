#include "tools/optimizer/design.hpp"

#include <numeric>

#include "tools/optimizer/formula_kernel.hpp"

namespace cutdensity::search {

bool Kind::needs_floor() const { return formula ? formula->divides : traits_of(type).repeats; }

Space::Space(std::vector<Exact> knots, std::size_t flat_cells, Terminals terminals)
    : knots_(std::move(knots)), flat_cells_(flat_cells), terminals_(terminals) {
  for (const Exact& knot : knots_) places_.push_back(knot.approximate());
  for (std::size_t cell = 0; cell + 1 < places_.size(); ++cell) widths_.push_back(places_[cell + 1] - places_[cell]);
}

Space Space::even(std::size_t cells, std::size_t flat_cells, Terminals terminals) {
  std::vector<Exact> knots;
  for (std::size_t i = 0; i <= cells; ++i) knots.push_back(Exact(i) / cells);
  Space space(knots, flat_cells, terminals);
  space.is_even_ = true;
  return space;
}

void Shape::normalize(std::vector<double>& shares) const {
  for (std::size_t first = free; first < atoms; first += group) {
    const double total = std::accumulate(&shares[first], &shares[first] + group, 0.0);
    for (double& share : std::span(&shares[first], group)) share /= total;
  }
}

std::uint32_t Space::cell_of(double u) const {
  return static_cast<std::uint32_t>(std::upper_bound(places_.begin() + 1, places_.end() - 1, u) - places_.begin() - 1);
}

double Space::mass(const Column& column, std::size_t part) const {
  double total = 0;
  for (std::size_t i = 0; i < 2 * cells(); ++i) total += column.ends[2 * cells() * part + i] * widths_[i / 2] / 2;
  return total;
}

std::size_t Space::block_size(const Kind& kind) const {
  if (traits_of(kind.type).most_parts == 0) return 2 * cells();
  return (kind.formula ? kind.formula->merges_rest : traits_of(kind.type).merges_rest) && terminals_.is_any()
             ? 2 * flat_cells_
             : 1;
}

double Space::atom_mass(std::size_t block, std::size_t atom) const {
  return atom == 0 && block > 1 ? places_[block / 2] : widths_[(atom + block - 1) / 2] / 2;
}

Shape Space::shape(const Column& column) const {
  const Amounts amounts = traits_of(column.kind.type).amounts;
  const std::size_t each = 2 * cells() - block_size(column.kind) + (column.turns.empty() ? 1 : 2);
  const std::size_t atoms = each * parts(column);
  return {atoms, amounts == Amounts::lengths ? atoms - each : 0, amounts == Amounts::shares ? atoms : each};
}

std::vector<double> Space::shares_of(const Column& column) const {
  const std::size_t block = block_size(column.kind);
  std::vector<double> shares;
  for (std::size_t part = 0; part < parts(column); ++part) {
    const std::size_t first = shares.size();
    for (std::size_t i = 0; i < 2 * cells(); ++i) {
      if (i == 0 || i >= block) shares.push_back(0);
      shares.back() += std::max(0.0, column.ends[2 * cells() * part + i]) * widths_[i / 2] / 2;
    }
    shares[first] = std::max(1e-300, shares[first] - floor_of(column.kind, part + 1 == parts(column)));
    if (!column.turns.empty()) shares.push_back(column.turns[part].is_sure ? 0 : std::max(0.0, 1 - mass(column, part)));
  }
  shape(column).normalize(shares);
  return shares;
}

void Space::set_shares(Column& column, const double* shares) const {
  const std::size_t block = block_size(column.kind);
  for (std::size_t part = 0, count = parts(column); part < count; ++part) {
    const double floor = floor_of(column.kind, part + 1 == count);
    double* ends = &column.ends[2 * cells() * part];
    std::fill_n(ends, block, (floor + (1 - floor) * *shares++) / atom_mass(block, 0));
    for (std::size_t i = block; i < 2 * cells(); ++i) ends[i] = (1 - floor) * *shares++ * 2 / widths_[i / 2];
    if (column.turns.empty()) continue;
    if (column.turns[part].is_sure) ends[2 * cells() - 1] += *shares * 2 / widths_.back();
    ++shares;
  }
}

std::vector<double> Space::gradient_by_shares(const Kind& kind, std::span<const Turn> turns,
                                              std::span<const double> by_ends) const {
  const std::size_t block = block_size(kind);
  std::vector<double> by_shares;
  by_shares.reserve(by_ends.size());
  for (; !by_ends.empty(); by_ends = by_ends.subspan(2 * cells())) {
    const double free = 1 - floor_of(kind, by_ends.size() == 2 * cells());
    by_shares.push_back(free * std::accumulate(by_ends.data(), by_ends.data() + block, 0.0) / atom_mass(block, 0));
    for (std::size_t i = block; i < 2 * cells(); ++i) by_shares.push_back(free * by_ends[i] * 2 / widths_[i / 2]);
    if (turns.empty()) continue;
    by_shares.push_back(turns[0].is_sure ? by_shares.back() : 0);
    turns = turns.subspan(1);
  }
  return by_shares;
}

Column Space::nearest(Column column) const {
  set_shares(column, shares_of(column).data());
  return column;
}

// The line in each cell has the cell's mass, and the density's own rise across it as far as that leaves it nonnegative.
void Space::add_ends(const Part& part, std::vector<double>& ends) const {
  const ThresholdDensity& density = part.density;
  const double power = density.exponent().value_or(1).approximate();
  const auto cdf = [&](std::size_t i) {
    return density.exponent() ? std::pow(places_[i], power) : density.distribution(knots_[i]).approximate();
  };
  const auto value = [&](std::size_t i, Side side) {
    return density.exponent() ? power * std::pow(places_[i], power - 1) : density.value(knots_[i], side).approximate();
  };
  const double amount = part.amount.approximate();
  for (std::size_t cell = 0; cell < cells(); ++cell) {
    const double mean = std::max(0.0, cdf(cell + 1) - cdf(cell)) / widths_[cell];
    const double half_rise = std::clamp((value(cell + 1, Side::left) - value(cell, Side::right)) / 2, -mean, mean);
    ends.insert(ends.end(), {amount * (mean - half_rise), amount * (mean + half_rise)});
  }
}

Column Space::column(const Scheme& scheme) const {
  return column({scheme.type, scheme.formula ? std::make_shared<const FormulaKind>(scheme, terminals_) : nullptr},
                scheme);
}

Column Space::column(const Kind& kind, const Scheme& scheme) const {
  Column result = {kind, scheme.weight.approximate(), {}};
  for (const Part& part : scheme.parts) {
    add_ends(part, result.ends);
    if (!scheme.traits().fixes_terminals) continue;
    const bool needs_one = static_cast<std::int64_t>(part.place) + 1 < terminals_.count() &&
                           std::count(result.turns.begin(), result.turns.end(), Turn{part.place, true}) == 0;
    result.turns.push_back({part.place, needs_one && part.amount == 1});
  }
  if (result.ends.empty()) result.ends.assign(2 * cells(), 1);
  return nearest(std::move(result));
}

Probe Space::probe(Region region, const std::vector<double>& at, const std::vector<double>& inside) const {
  Probe result = {region, {}, 1};
  for (std::size_t l = 0; l < region.coordinates; ++l) {
    const std::uint32_t cell = cell_of(at[l] + 1e-7 * (inside[l] - at[l]));
    result.region.cells[l] = cell;
    result.along[l] = std::clamp((at[l] - places_[cell]) / widths_[cell], 0.0, 1.0);
    result.rest -= at[l];
  }
  result.rest = terminals_.is_any() ? std::max(0.0, result.rest) : 0;
  return result;
}

void absorb(Column& column, const Column& other) {
  column.weight += other.weight;
  if (!(column.weight > 0)) return;
  for (std::size_t i = 0; i < column.ends.size(); ++i)
    column.ends[i] += other.weight / column.weight * (other.ends[i] - column.ends[i]);
}

void normalize(Design& design) {
  double total = 0;
  for (const Column& column : design) total += column.weight;
  for (Column& column : design) column.weight /= total;
}

}  // namespace cutdensity::search
