#pragma once

#include <array>

#include "tools/plot/heat_map.hpp"

namespace cutdensity {

struct Series {
  std::string label;
  SchemeType type = SchemeType::exponential_clocks;
  std::vector<std::array<double, 2>> points;  ///< Two in a row with one x are the sides of a jump.
};

/// What `plot` draws, in either format.
struct Figure {
  std::string title;  ///< The user's text.
  Terminals terminals;
  std::vector<Series> densities;  ///< Weight times density; summed by type if there are many. Clocks have no points.
  HeatMap heat;
  double maximum = 0;
  std::array<double, 2> maximum_at = {};
  std::string slice;           ///< Says which line through the maximum the shares follow.
  std::vector<Series> shares;  ///< Each type's part of the cut density, against u2.
};

inline constexpr std::size_t kMostResolution = 256;

/// Throws InputError if the density is unbounded; a stop throws Interrupted.
Figure figure_of(const Mixture& mixture, Terminals terminals, const std::string& title, std::size_t resolution,
                 const Control& control = {});

std::string figure_svg(const Figure& figure);
std::string figure_csv(const Figure& figure);

}  // namespace cutdensity
