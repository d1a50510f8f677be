#include "verifier/adaptive/scheme_lanes.hpp"

#include "verifier/crude_bounds.hpp"

namespace cutdensity {
namespace {

/// Whether no range in the vector code can overflow.
bool is_moderate(const Scheme& scheme, const std::vector<CellCurves>& parts, const std::vector<Lane>& lanes) {
  bool moderate = std::all_of(parts.begin(), parts.end(), [](const CellCurves& part) { return part.is_moderate(); });
  for (const Lane& lane : lanes) {
    for (const PartSum& sum : lane.sums)
      moderate = moderate && (sum.rest_slope[kTotalLessSquares] + sum.rest_slope[kSquares]).magnitude() < kLargestInput;
    moderate = moderate && (!scheme.traits().repeats || lane.staged.least_last_sum > 1 / kLargestInput);
  }
  return moderate;
}

void copy_to_lane(std::span<const double> curve, std::span<LaneRow> rows, std::size_t lane) {
  for (std::size_t j = 0; j < curve.size(); ++j) rows[j][lane] = curve[j];
}

}  // namespace

SchemeLanes::SchemeLanes(const Workplace& workplace, const Reduction& reduction)
    : has_formula(workplace.mixture.has_formula()), parts_(workplace.mixture.schemes().size()) {
  const std::vector<Scheme>& schemes = workplace.mixture.schemes();
  const Control& control = workplace.control;
  std::vector<std::vector<Lane>> lanes(schemes.size());
  parallel_for(schemes.size(), control.alone_if(schemes.size() <= kBlockLanes), [&](std::size_t i, std::size_t) {
    control.throw_if_stopped();
    lanes[i] =
        family_models(schemes[i].type, workplace.vector_path).lanes_of(schemes[i], reduction, workplace.steering);
    for (const Part& part : schemes[i].parts) parts_[i].emplace_back(part, reduction);
  });
  for (std::size_t i = 0; i < schemes.size(); ++i) {
    const FamilyModels& family = family_models(schemes[i].type, workplace.vector_path);
    if (lanes[i].empty() && family.direct_model != nullptr) {
      control.throw_if_stopped();
      direct.push_back(family.direct_model(schemes[i], reduction));
    } else if (!lanes[i].empty() && is_moderate(schemes[i], parts_[i], lanes[i])) {
      add_lanes(family, std::move(lanes[i]), parts_[i]);
    } else {
      unmodelled = step_up(unmodelled + crude_bound(schemes[i], reduction.terminals));
    }
  }
}

void SchemeLanes::add_lanes(const FamilyModels& family, std::vector<Lane> lanes, std::span<const CellCurves> parts) {
  for (Lane& lane : lanes) {
    auto group = std::find_if(groups.begin(), groups.end(),
                              [&](const Group& g) { return g.family == &family && g.sum_count == lane.sums.size(); });
    if (group == groups.end()) group = groups.insert(group, {&family, lane.sums.size()});
    for (const CellCurves& part : parts) group->terms = std::max(group->terms, part.terms());
    std::vector<std::size_t> places;
    for (const PartSum& range : lane.sums) {
      const std::span<const CellCurves> sum = parts.subspan(range.first, range.end - range.first);
      // Lanes in a row often have the same sums.
      std::size_t place = group->members.empty() ? 0 : group->members.back().places[places.size()];
      if (group->members.empty() || group->curves[place].data() != sum.data() ||
          group->curves[place].size() != sum.size()) {
        place = group->curves.size();
        group->curves.push_back(sum);
      }
      places.push_back(place);
    }
    group->members.push_back({std::move(lane), std::move(places)});
  }
}

const GatheredLanes::Cell& GatheredLanes::curves_in(std::uint32_t cell) {
  Cell& curves = cache_[cell];
  if (!curves.vanishes.empty()) return curves;
  curves.density.reset(group_.curves.size(), group_.terms);
  curves.distribution.reset(group_.curves.size(), group_.terms + 1);
  for (std::size_t i = 0; i < group_.curves.size(); ++i) {
    CurvePair sum = group_.curves[i].front().on(cell);
    for (const CellCurves& part : group_.curves[i].subspan(1)) {
      const CurvePair next = part.on(cell);
      sum = {sum.density + next.density, sum.distribution + next.distribution};
    }
    store_curve(sum.density, curves.density[i]);
    store_curve(sum.distribution, curves.distribution[i]);
    curves.vanishes.push_back(sum.density.is_zero());
  }
  return curves;
}

void GatheredLanes::add_lane(const SchemeLanes::Group::Member& member, std::span<const Cell* const> cells) {
  const std::size_t lane = lanes_ % kBlockLanes;
  if (lanes_ == blocks_.size() * kBlockLanes) blocks_.emplace_back();
  LaneBlock& block = blocks_[lanes_++ / kBlockLanes];
  if (lane == 0) {
    block.weight = {};
    block.ranked = {};
    block.rest_slopes.assign(group_.sum_count, {});
    block.places.assign(group_.sum_count, {});
    block.staged.least_last_sum.fill(1);  // Spare lanes may divide by it.
    block.density.reset(2 * group_.sum_count, group_.terms);
    block.distribution.reset(cells.size() * group_.sum_count, group_.terms + 1);
  }
  block.weight.set(lane, member.lane.weight);
  block.ranked.time[lane] = member.lane.ranked.time;
  block.ranked.quadrature_error[lane] = member.lane.ranked.quadrature_error;
  block.staged.least_last_sum[lane] = member.lane.staged.least_last_sum;
  for (std::size_t s = 0; s < group_.sum_count; ++s) {
    block.places[s][lane] = static_cast<double>(member.lane.sums[s].place);
    for (const std::size_t quantity : {kTotalLessSquares, kSquares})
      block.rest_slopes[s][quantity].set(lane, member.lane.sums[s].rest_slope[quantity]);
    for (std::size_t end = 0; end < 2; ++end)
      copy_to_lane(cells[end]->density[member.places[s]], block.density[2 * s + end], lane);
    for (std::size_t l = 0; l < cells.size(); ++l)
      copy_to_lane(cells[l]->distribution[member.places[s]], block.distribution[cells.size() * s + l], lane);
  }
}

std::span<const LaneBlock> GatheredLanes::in(const Region& region) {
  constexpr std::size_t kCachedNumbers = std::size_t{1} << 20U;  // 8 MB a thread.
  constexpr std::size_t kCellOverhead = 32;                      // In numbers.
  if (region.coordinates != region_.coordinates || region.cells != region_.cells) {
    region_ = region;
    if (cache_.size() * (group_.curves.size() * (2 * group_.terms + 3) + kCellOverhead) > kCachedNumbers)
      cache_.clear();
    std::array<const Cell*, kMaxVariables> cells = {};
    for (std::size_t l = 0; l < region.coordinates; ++l) cells[l] = &curves_in(region.cells[l]);
    lanes_ = 0;
    for (const SchemeLanes::Group::Member& member : group_.members) {
      bool cuts = false;
      for (std::size_t s = 0; s < group_.sum_count; ++s)
        cuts = cuts || (member.lane.sums[s].cuts &&
                        !(cells[0]->vanishes[member.places[s]] && cells[1]->vanishes[member.places[s]]));
      if (cuts) add_lane(member, {cells.data(), region.coordinates});
    }
  }
  return {blocks_.data(), (lanes_ + kBlockLanes - 1) / kBlockLanes};
}

}  // namespace cutdensity
