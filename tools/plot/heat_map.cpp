#include "tools/plot/heat_map.hpp"

#include "verifier/steering/box_search.hpp"
#include "verifier/steering/plans.hpp"

namespace cutdensity {
namespace {

constexpr std::size_t kMostRegions = 2'000'000;
constexpr std::size_t kTileSide = 8;

/// The squares from `begin` up to `end`, for u1 and for u2.
struct Squares {
  std::array<std::size_t, 2> begin;
  std::array<std::size_t, 2> end;
};

/// Raises the squares of one tile to the density's maximum in each region.
class TilePainter {
 public:
  TilePainter(const Reduction& reduction, CoverKeeper& keeper, HeatMap& map)
      : reduction_(reduction), keeper_(keeper), map_(map), steps_(static_cast<double>(map.resolution)) {}

  void paint(const Region& region, Squares squares) {
    constexpr double kSliver = 1e-9;  // A cell that only touches a square is left out of it.
    for (std::size_t l = 0; l < 2; ++l) {
      const double from = reduction_.at_knot[region.cells[l]].midpoint() * steps_;
      const double to = reduction_.at_knot[region.cells[l] + 1].midpoint() * steps_;
      squares.begin[l] = std::max(squares.begin[l], static_cast<std::size_t>(from + kSliver));
      squares.end[l] = std::min(squares.end[l], static_cast<std::size_t>(std::ceil(to - kSliver)));
      if (squares.begin[l] >= squares.end[l]) return;
    }
    descend(region, squares);
  }

 private:
  void descend(const Region& region, const Squares& squares) {
    const std::optional<double> lowest = lowest_in(squares);
    Task task = {region, Box::whole(region.dimension(reduction_))};
    for (std::size_t l = 0; l < 2; ++l) {
      const Interval u = Interval(static_cast<double>(squares.begin[l]), static_cast<double>(squares.end[l])) / steps_;
      if (!task.box.restrict_to(l, (u - reduction_.centre[region.cells[l]]) / reduction_.radius[region.cells[l]]))
        return;
    }
    if (!lowest || !tighten(task.box, region, reduction_)) return;
    const std::size_t l = squares.end[0] - squares.begin[0] > squares.end[1] - squares.begin[1] ? 0 : 1;
    if (squares.end[l] - squares.begin[l] == 1) {
      raise(task, map_.values[squares.begin[0] * map_.resolution + squares.begin[1]]);
      return;
    }
    if (*lowest > -kInfinity) {
      const double enough = *lowest + HeatMap::kTolerance;
      const Covering look = keeper_.cover(task, [&](Cover& cover) {
        search_boxes(cover, {.claim = enough, .slack = 1, .best = *lowest}, /*most_models=*/2);
      });
      if (look.remaining.empty() && look.settled <= enough) return;
    }
    Squares low = squares;
    Squares high = squares;
    low.end[l] = high.begin[l] = (squares.begin[l] + squares.end[l]) / 2;
    descend(region, low);
    descend(region, high);
  }

  /// Over the squares that have an inside in the simplex, if there are any.
  [[nodiscard]] std::optional<double> lowest_in(const Squares& squares) const {
    std::optional<double> lowest;
    const std::size_t room = map_.resolution;
    for (std::size_t row = squares.begin[0]; row < squares.end[0]; ++row) {
      for (std::size_t column = std::max(row, squares.begin[1]); column < std::min(squares.end[1], room - row);
           ++column)
        lowest = std::min(lowest.value_or(kInfinity), map_.at(row, column));
    }
    return lowest;
  }

  void raise(const Task& whole, double& value) {
    constexpr int kMostRuns = 256;
    std::vector<Task> tasks = {whole};
    for (int run = 0; !tasks.empty() && run < kMostRuns; ++run) {
      const Covering outcome = keeper_.cover(tasks.back(), [&](Cover& cover) {
        const SearchOrders orders = {.tolerance = HeatMap::kTolerance, .best = value};
        value = std::max(value, search_boxes(cover, orders, /*most_models=*/1).best.value);
      });
      tasks.pop_back();
      tasks.insert(tasks.begin(), outcome.remaining.begin(), outcome.remaining.end());
    }
  }

  const Reduction& reduction_;
  CoverKeeper& keeper_;
  HeatMap& map_;
  double steps_;
};

}  // namespace

HeatMap heat_map_of(const Mixture& mixture, Terminals terminals, std::size_t resolution, const Control& control) {
  const ModelTables tables({mixture, control}, Reduction(mixture, best_plan(mixture, terminals)));
  const Reduction& reduction = tables.reduction;
  if (tables.lanes.unmodelled > HeatMap::kTolerance)
    throw InputError("a scheme is too steep, or has too many terminals, to be drawn");
  std::vector<Region> regions;
  for (RegionSource source(reduction); const std::optional<Region> region = source.next();) {
    if (regions.size() == kMostRegions) throw InputError("the knots make more than the limit of 2,000,000 regions");
    regions.push_back(*region);
  }

  HeatMap map = {resolution, {}};
  map.values.assign(map.rows() * resolution, -kInfinity);
  const std::size_t across = (resolution + kTileSide - 1) / kTileSide;
  const std::size_t tiles = across * ((map.rows() + kTileSide - 1) / kTileSide);
  parallel_for(tiles, control, [&](std::size_t tile, std::size_t worker) {
    if (worker == 0) control.report("heat map: tile " + std::to_string(tile + 1) + " of " + std::to_string(tiles));
    const std::size_t row = tile / across * kTileSide;
    const std::size_t column = tile % across * kTileSide;
    const Squares squares = {{row, column},
                             {std::min(row + kTileSide, map.rows()), std::min(column + kTileSide, resolution)}};
    CoverKeeper keeper(tables);
    TilePainter painter(reduction, keeper, map);
    for (const Region& region : regions) {
      control.throw_if_stopped();
      painter.paint(region, squares);
    }
  });
  return map;
}

}  // namespace cutdensity
