#include "tools/optimizer/evaluator.hpp"

#include <numeric>

#include "verifier/steering/gauss_rule.hpp"

namespace cutdensity::search {

Evaluator::Evaluator(const Space& space, const Design& design, const Control& control, Precision precision)
    : space_(space), control_(control), precision_(precision), columns_(design.size()) {
  const auto k = static_cast<std::size_t>(space.terminals().count());
  rule_ = gauss_rule(k == 0 ? 4 : std::min<std::size_t>(4, (k + 1) / 2));
  PackLanes spare;
  spare.fill(0.5);  // Spare lanes stay finite.
  for (std::size_t index = 0; index < design.size(); ++index) {
    const Column& column = design[index];
    const std::size_t parts = space.parts(column);
    auto pack = std::find_if(packs_.begin(), packs_.end(), [&](const Pack& other) {
      return other.kind == column.kind && other.parts == parts && other.columns.size() < kPackLanes;
    });
    if (pack == packs_.end())
      pack = packs_.insert(pack, {column.kind, parts, std::vector(space.cells() * parts * kPackRows, spare)});
    const std::size_t lane = pack->columns.size();
    pack->columns.push_back(index);
    pack->turns.push_back(column.turns);
    pack->weights[lane] = column.weight;
    const double* ends = column.ends.data();
    for (std::size_t part = 0; part < parts; ++part) {
      double mass = 0;
      for (std::size_t cell = 0; cell < space.cells(); ++cell, ends += 2) {
        PackLanes* rows = &pack->rows[pack->row(cell, part)];
        rows[kLeftEnd][lane] = ends[0];
        rows[kRightEnd][lane] = ends[1];
        rows[kMassBefore][lane] = mass;
        mass += (ends[0] + ends[1]) * space.width(cell) / 2;
      }
    }
  }
  // Long jobs first, so that the threads end together.
  std::stable_sort(packs_.begin(), packs_.end(), [](const Pack& a, const Pack& b) { return a.parts > b.parts; });
}

std::vector<double> Evaluator::densities(std::span<const Probe> probes) const {
  constexpr std::size_t kChunk = 512;
  std::vector<double> values(probes.size());
  parallel_for((probes.size() + kChunk - 1) / kChunk, control_, [&](std::size_t chunk, std::size_t) {
    const std::span<const Probe> part =
        probes.subspan(chunk * kChunk, std::min(kChunk, probes.size() - chunk * kChunk));
    std::array<PackLanes, kChunk> totals = {};
    for (const Pack& pack : packs_)
      probe_family(pack.kind.type).kernel({space_, rule_, pack, precision_, part, totals.data()});
    for (std::size_t p = 0; p < part.size(); ++p)
      values[chunk * kChunk + p] = std::accumulate(totals[p].begin(), totals[p].end(), 0.0);
  });
  return values;
}

std::vector<double> Evaluator::matrix(std::span<const Probe> probes) const {
  std::vector<double> values(columns_ * probes.size());
  parallel_for(packs_.size(), control_, [&](std::size_t index, std::size_t) {
    const Pack& pack = packs_[index];
    std::vector<PackLanes> each(probes.size());
    probe_family(pack.kind.type).kernel({space_, rule_, pack, precision_, probes, nullptr, each.data()});
    for (std::size_t lane = 0; lane < pack.columns.size(); ++lane) {
      for (std::size_t p = 0; p < probes.size(); ++p) values[pack.columns[lane] * probes.size() + p] = each[p][lane];
    }
  });
  return values;
}

std::vector<ColumnCost> Evaluator::costs(std::span<const Probe> probes) const {
  std::vector<ColumnCost> costs(columns_);
  parallel_for(packs_.size(), control_, [&](std::size_t index, std::size_t) {
    const Pack& pack = packs_[index];
    std::vector<PackLanes> gradient(pack.rows.size() + 1);
    probe_family(pack.kind.type).kernel({space_, rule_, pack, precision_, probes, nullptr, nullptr, gradient.data()});
    std::vector<double> by_ends(2 * space_.cells() * pack.parts);
    for (std::size_t lane = 0; lane < pack.columns.size(); ++lane) {
      for (std::size_t part = 0; part < pack.parts; ++part) {
        double by_later_mass = 0;
        for (std::size_t cell = space_.cells(); cell-- > 0;) {
          const PackLanes* rows = &gradient[pack.row(cell, part)];
          double* by_end = &by_ends[2 * (space_.cells() * part + cell)];
          by_end[0] = rows[kLeftEnd][lane] + by_later_mass * space_.width(cell) / 2;
          by_end[1] = rows[kRightEnd][lane] + by_later_mass * space_.width(cell) / 2;
          by_later_mass += rows[kMassBefore][lane];
        }
      }
      costs[pack.columns[lane]] = {gradient.back()[lane],
                                   space_.gradient_by_shares(pack.kind, pack.turns[lane], by_ends)};
    }
  });
  return costs;
}

}  // namespace cutdensity::search
