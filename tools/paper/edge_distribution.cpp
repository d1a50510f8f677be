#include "tools/paper/edge_distribution.hpp"

#include <optional>

namespace cutdensity {
namespace {

using Segment = EdgeDistribution::Segment;
using Area = EdgeDistribution::Area;

/// a x + b y = c
struct Line {
  Exact a, b, c;
};

Line line_through(const PlanePoint& p, const PlanePoint& q) {
  return {q.y - p.y, p.x - q.x, (q.y - p.y) * p.x + (p.x - q.x) * p.y};
}

PlanePoint swapped(const PlanePoint& p) { return {p.y, p.x}; }

EdgeDistribution mirror_image(EdgeDistribution edges) {
  for (Segment& segment : edges.segments) {
    segment.from = swapped(segment.from);
    segment.to = swapped(segment.to);
  }
  for (Area& area : edges.areas)
    std::transform(area.corners.begin(), area.corners.end(), area.corners.begin(), swapped);
  return edges;
}

/// The area of a convex polygon, and the mean of x + y on it.
std::pair<Exact, Exact> area_and_mean_sum(const Polygon& corners) {
  Exact area;
  Exact moment;
  for (std::size_t i = 2; i < corners.size(); ++i) {
    const PlanePoint& p = corners[0];
    const PlanePoint& q = corners[i - 1];
    const PlanePoint& r = corners[i];
    const Exact triangle = abs((q.x - p.x) * (r.y - p.y) - (q.y - p.y) * (r.x - p.x)) / 2;
    area += triangle;
    moment += triangle * (p.x + p.y + q.x + q.y + r.x + r.y) / 3;
  }
  return {area, moment / area};
}

/// How far from p to q the height y is crossed, if it is.
std::optional<Exact> crossing(const PlanePoint& p, const PlanePoint& q, const Exact& y) {
  if ((p.y - y).sign() * (q.y - y).sign() >= 0) return std::nullopt;
  return (y - p.y) / (q.y - p.y);
}

/// The density of u2 at `y`, counting only the edges with u1 below `limit`.
Exact density_of_second(const EdgeDistribution& edges, const Exact& y, const Exact& limit) {
  Exact density;
  for (const Segment& part : edges.segments) {
    const std::optional<Exact> t = crossing(part.from, part.to, y);
    if (!t || part.from.x + *t * (part.to.x - part.from.x) >= limit) continue;
    const Exact relative = 2 * (part.at_from + *t * (part.at_to - part.at_from)) / (part.at_from + part.at_to);
    density += part.mass * relative / abs(part.to.y - part.from.y);
  }
  for (const Area& part : edges.areas) {
    std::vector<Exact> ends;
    for (std::size_t i = 0; i < part.corners.size(); ++i) {
      const PlanePoint& p = part.corners[i];
      const PlanePoint& q = part.corners[(i + 1) % part.corners.size()];
      if (const auto t = crossing(p, q, y)) ends.push_back(std::min(limit, p.x + *t * (q.x - p.x)));
    }
    if (ends.size() == 2) density += part.mass * abs(ends[0] - ends[1]) / area_and_mean_sum(part.corners).first;
  }
  return density;
}

/// The cost is affine between these lines: each side of a part, and the two axis-parallel ones through each corner.
std::vector<Line> creases_of(const EdgeDistribution& edges) {
  std::vector<Polygon> outlines;
  for (const Segment& segment : edges.segments) outlines.push_back({segment.from, segment.to});
  for (const Area& area : edges.areas) outlines.push_back(area.corners);
  std::vector<Line> lines;
  for (const Polygon& outline : outlines) {
    for (std::size_t i = 0; i < outline.size(); ++i) {
      const PlanePoint& p = outline[i];
      lines.insert(lines.end(), {{1, 0, p.x}, {0, 1, p.y}, line_through(p, outline[(i + 1) % outline.size()])});
    }
  }
  return lines;
}

std::vector<Polygon> cut_up(const Polygon& domain, const std::vector<Line>& lines) {
  std::vector<Polygon> cells = {domain};
  for (const Line& line : lines) {
    const auto has_side = [&line](const Polygon& cell, int side) {
      return std::any_of(cell.begin(), cell.end(),
                         [&](const PlanePoint& p) { return (line.a * p.x + line.b * p.y - line.c).sign() == side; });
    };
    for (std::size_t i = cells.size(); i-- > 0;) {
      if (!has_side(cells[i], 1) || !has_side(cells[i], -1)) continue;
      cells.push_back(clip(cells[i], -line.a, -line.b, -line.c));
      cells[i] = clip(cells[i], line.a, line.b, line.c);
    }
  }
  return cells;
}

/// An affine function is least at a corner, where its limit follows from two values inside the cell.
Exact least_cost_on(const EdgeDistribution& edges, const Polygon& domain) {
  std::optional<Exact> least;
  for (const Polygon& cell : cut_up(domain, creases_of(edges))) {
    PlanePoint centre;
    for (const PlanePoint& corner : cell)
      centre = {centre.x + corner.x / cell.size(), centre.y + corner.y / cell.size()};
    const Exact at_centre = edges.cost_of(centre);
    for (const PlanePoint& corner : cell) {
      const Exact limit = 2 * edges.cost_of({(centre.x + corner.x) / 2, (centre.y + corner.y) / 2}) - at_centre;
      least = std::min(least.value_or(limit), limit);
    }
  }
  return least.value();
}

}  // namespace

EdgeDistribution EdgeDistribution::symmetrized() const {
  EdgeDistribution both = mirror_image(*this);
  both.segments.insert(both.segments.end(), segments.begin(), segments.end());
  both.areas.insert(both.areas.end(), areas.begin(), areas.end());
  for (Segment& segment : both.segments) segment.mass /= 2;
  for (Area& area : both.areas) area.mass /= 2;
  return both;
}

Exact EdgeDistribution::mass() const {
  Exact total;
  for (const Segment& segment : segments) total += segment.mass;
  for (const Area& area : areas) total += area.mass;
  return total;
}

Exact EdgeDistribution::clocks_cost() const {
  Exact cost = 2 * mass();
  for (const Segment& part : segments) {
    const Exact along = (part.at_from + 2 * part.at_to) / (3 * (part.at_from + part.at_to));
    cost -= part.mass * ((1 - along) * (part.from.x + part.from.y) + along * (part.to.x + part.to.y));
  }
  for (const Area& part : areas) cost -= part.mass * area_and_mean_sum(part.corners).second;
  return cost;
}

Exact EdgeDistribution::cost_of(const PlanePoint& thresholds) const {
  return density_of_second(mirror_image(*this), thresholds.x, 2) + density_of_second(*this, thresholds.y, thresholds.x);
}

Exact EdgeDistribution::least_pair_cost() const { return least_cost_on(*this, {{0, 0}, {1, 0}, {1, 1}, {0, 1}}); }

Exact EdgeDistribution::least_single_cost() const { return least_cost_on(*this, {{0, 0}, {1, 1}}); }

}  // namespace cutdensity
