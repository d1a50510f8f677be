#pragma once

#include <string>
#include <string_view>

namespace cutdensity {

/// Any text as one SVG text element. `attributes` is markup.
std::string svg_text(double x, double y, std::string_view text, std::string_view attributes = "");

/// Text that stays text inside XML.
std::string xml_escaped(std::string_view text);

/// The colour at t in [0, 1] of viridis, the perceptually uniform map of van der Walt and Smith.
std::string viridis(double t);

/// A rectangle of the page that shows [0, x_most] times [0, y_most].
struct Axes {
  double left = 0;
  double top = 0;
  double width = 0;
  double height = 0;
  double x_most = 1;
  double y_most = 1;

  [[nodiscard]] double x(double value) const { return left + width * value / x_most; }
  [[nodiscard]] double y(double value) const { return top + height * (1 - value / y_most); }
  /// The two axes with their ticks and labels, and a heading.
  [[nodiscard]] std::string frame(std::string_view heading, std::string_view x_label, std::string_view y_label) const;
};

/// A round number a little above a positive value, for the end of an axis.
double axis_end(double value);

}  // namespace cutdensity
