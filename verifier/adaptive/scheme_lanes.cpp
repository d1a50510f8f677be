#include "verifier/adaptive/scheme_lanes.hpp"

#include "verifier/crude_bounds.hpp"

namespace cutdensity {
namespace {

/// Whether no range in the vector code can overflow.
bool is_moderate(const Scheme& scheme, const std::vector<CellCurves>& parts, const std::vector<Lane>& lanes) {
  bool moderate = std::all_of(parts.begin(), parts.end(), [](const CellCurves& part) { return part.is_moderate(); });
  for (const Lane& lane : lanes) {
    for (const Layer& layer : lane.layers)
      moderate = moderate && (layer.rest_slope[0] + layer.rest_slope[1]).magnitude() < kLargestInput;
    moderate = moderate && lane.error < 1 && (!scheme.traits().repeats || lane.layers.back().least > 1 / kLargestInput);
  }
  return moderate;
}

void copy_to_lane(std::span<const double> curve, std::span<LaneRow> rows, std::size_t lane) {
  for (std::size_t j = 0; j < curve.size(); ++j) rows[j][lane] = curve[j];
}

}  // namespace

SchemeLanes::SchemeLanes(const Mixture& mixture, const Reduction& reduction, VectorPath path, const Control& control)
    : parts_(mixture.schemes().size()) {
  const std::vector<Scheme>& schemes = mixture.schemes();
  std::vector<std::vector<Lane>> lanes(schemes.size());
  parallel_for(schemes.size(), control.alone_if(schemes.size() <= kBlockLanes), [&](std::size_t i, std::size_t) {
    control.throw_if_stopped();
    lanes[i] = family_models(schemes[i].type, path).lanes_of(schemes[i], reduction);
    for (const Part& part : schemes[i].parts) parts_[i].emplace_back(part, reduction);
  });
  for (std::size_t i = 0; i < schemes.size(); ++i) {
    const FamilyModels& family = family_models(schemes[i].type, path);
    if (lanes[i].empty() && family.add_directly != nullptr) {
      direct.emplace_back(&family, &schemes[i]);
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
                              [&](const Group& g) { return g.family == &family && g.layers == lane.layers.size(); });
    if (group == groups.end()) group = groups.insert(group, {&family, lane.layers.size()});
    for (const CellCurves& part : parts) group->terms = std::max(group->terms, part.terms());
    std::vector<std::size_t> curves;
    for (const Layer& layer : lane.layers) {
      const std::span<const CellCurves> sum = parts.subspan(layer.first, layer.end - layer.first);
      // Lanes in a row often have the same layers.
      std::size_t place = group->members.empty() ? 0 : group->members.back().curves[curves.size()];
      if (group->members.empty() || group->sums[place].data() != sum.data() ||
          group->sums[place].size() != sum.size()) {
        place = group->sums.size();
        group->sums.push_back(sum);
      }
      curves.push_back(place);
    }
    group->members.push_back({std::move(lane), std::move(curves)});
  }
}

const GatheredLanes::Cell& GatheredLanes::curves_in(std::uint32_t cell) {
  Cell& curves = cache_[cell];
  if (!curves.vanishes.empty()) return curves;
  curves.density.reset(group_.sums.size(), group_.terms);
  curves.distribution.reset(group_.sums.size(), group_.terms + 1);
  for (std::size_t i = 0; i < group_.sums.size(); ++i) {
    CurvePair sum = group_.sums[i].front().on(cell);
    for (const CellCurves& part : group_.sums[i].subspan(1)) {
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
    block.node = block.error = {};
    block.layers.assign(group_.layers, {});
    block.layers.back().least.fill(1);  // Spare lanes may divide by it.
    block.density.reset(2 * group_.layers, group_.terms);
    block.distribution.reset(cells.size() * group_.layers, group_.terms + 1);
  }
  block.weight.set(lane, member.lane.weight);
  block.node[lane] = member.lane.node;
  block.error[lane] = member.lane.error;
  for (std::size_t s = 0; s < group_.layers; ++s) {
    const Layer& layer = member.lane.layers[s];
    block.layers[s].least[lane] = layer.least;
    for (std::size_t i = 0; i < 2; ++i) {
      block.layers[s].rest_slope[i].set(lane, layer.rest_slope[i]);
      copy_to_lane(cells[i]->density[member.curves[s]], block.density[2 * s + i], lane);
    }
    for (std::size_t l = 0; l < cells.size(); ++l)
      copy_to_lane(cells[l]->distribution[member.curves[s]], block.distribution[cells.size() * s + l], lane);
  }
}

std::span<const LaneBlock> GatheredLanes::in(const Region& region) {
  constexpr std::size_t kCachedNumbers = std::size_t{1} << 20U;
  if (region.variables != region_.variables || region.cells != region_.cells) {
    region_ = region;
    if (cache_.size() * (group_.sums.size() * (2 * group_.terms + 3) + 32) > kCachedNumbers) cache_.clear();
    std::array<const Cell*, kMaxVariables> cells = {};
    for (std::size_t l = 0; l < region.variables; ++l) cells[l] = &curves_in(region.cells[l]);
    lanes_ = 0;
    for (const SchemeLanes::Group::Member& member : group_.members) {
      bool cuts = false;
      for (std::size_t s = 0; s < group_.layers; ++s)
        cuts = cuts || (member.lane.layers[s].cuts &&
                        !(cells[0]->vanishes[member.curves[s]] && cells[1]->vanishes[member.curves[s]]));
      if (cuts) add_lane(member, {cells.data(), region.variables});
    }
  }
  return {blocks_.data(), (lanes_ + kBlockLanes - 1) / kBlockLanes};
}

}  // namespace cutdensity
