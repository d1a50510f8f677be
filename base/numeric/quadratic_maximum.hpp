#pragma once

#include <vector>

#include "base/numeric/exact.hpp"

namespace cutdensity {

struct PlanePoint {
  Exact x;
  Exact y;
  friend bool operator==(const PlanePoint&, const PlanePoint&) = default;
};

/// A convex polygon, counterclockwise.
using Polygon = std::vector<PlanePoint>;

/// The part of the polygon where a*x + b*y <= c.
Polygon clip(const Polygon& polygon, const Exact& a, const Exact& b, const Exact& c);

struct Quadratic {
  Exact constant, x, y, xx, xy, yy;
  Exact operator()(const PlanePoint& p) const {
    return constant + p.x * (x + xx * p.x + xy * p.y) + p.y * (y + yy * p.y);
  }
};

/// A point where q is largest on a polygon that has an inside. Exact.
PlanePoint maximize(const Quadratic& q, const Polygon& polygon);

}  // namespace cutdensity
