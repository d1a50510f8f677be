#include "base/numeric/quadratic_maximum.hpp"

namespace cutdensity {
namespace {

PlanePoint between(const PlanePoint& p, const PlanePoint& q, const Exact& t) {
  return {p.x + t * (q.x - p.x), p.y + t * (q.y - p.y)};
}

bool contains(const Polygon& polygon, const PlanePoint& point) {
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const PlanePoint& p = polygon[i];
    const PlanePoint& q = polygon[(i + 1) % polygon.size()];
    if ((q.x - p.x) * (point.y - p.y) < (q.y - p.y) * (point.x - p.x)) return false;
  }
  return true;
}

}  // namespace

Polygon clip(const Polygon& polygon, const Exact& a, const Exact& b, const Exact& c) {
  Polygon kept;
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const PlanePoint& p = polygon[i];
    const PlanePoint& q = polygon[(i + 1) % polygon.size()];
    const Exact room_p = c - a * p.x - b * p.y;
    const Exact room_q = c - a * q.x - b * q.y;
    if (room_p.sign() >= 0) kept.push_back(p);
    if (room_p.sign() * room_q.sign() < 0) kept.push_back(between(p, q, room_p / (room_p - room_q)));
  }
  return kept;
}

// The maximum is at a corner, at the top of a parabola along an edge, or at the top of a strictly concave q.
// A flat ridge inside the polygon runs on to its boundary, so it needs no case of its own.
PlanePoint maximize(const Quadratic& q, const Polygon& polygon) {
  std::vector<PlanePoint> candidates = polygon;
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const PlanePoint& from = polygon[i];
    const PlanePoint& to = polygon[(i + 1) % polygon.size()];
    const Exact dx = to.x - from.x;
    const Exact dy = to.y - from.y;
    const Exact bend = q.xx * dx * dx + q.xy * dx * dy + q.yy * dy * dy;
    if (bend.sign() >= 0) continue;
    const Exact t = (q(to) - q(from) - bend) / (-2 * bend);
    if (t > 0 && t < 1) candidates.push_back(between(from, to, t));
  }
  const Exact determinant = 4 * q.xx * q.yy - q.xy * q.xy;
  if (determinant.sign() > 0 && q.xx.sign() < 0) {
    const PlanePoint top = {(q.xy * q.y - 2 * q.yy * q.x) / determinant, (q.xy * q.x - 2 * q.xx * q.y) / determinant};
    if (contains(polygon, top)) candidates.push_back(top);
  }
  return *std::max_element(candidates.begin(), candidates.end(),
                           [&q](const PlanePoint& a, const PlanePoint& b) { return q(a) < q(b); });
}

}  // namespace cutdensity
