#include <fmt/format.h>

#include "tools/plot/figure.hpp"
#include "tools/plot/svg.hpp"

namespace cutdensity {
namespace {

constexpr double kShownDepth = 1e-3;  // The colours span this much below the maximum.
constexpr std::size_t kShades = 50;
constexpr const char* kLowerColour = "#d9d9d9";

/// From Okabe and Ito's palette and from Tol's, which readers with colour blindness can tell apart.
const char* colour_of(SchemeType type) {
  switch (type) {
    case SchemeType::exponential_clocks:
      return "#999999";
    case SchemeType::single_threshold:
      return "#0072b2";
    case SchemeType::descending_thresholds:
      return "#cc79a7";
    case SchemeType::independent_thresholds:
      return "#e69f00";
    case SchemeType::kleinberg_tardos:
      return "#009e73";
    case SchemeType::staged_kleinberg_tardos:
      return "#56b4e9";
    case SchemeType::ranked_thresholds:
      return "#d55e00";
    case SchemeType::positional_thresholds:
      return "#f0e442";
    case SchemeType::turn_sequence:
      return "#882255";
    case SchemeType::formula:
      return "#332288";
  }
  fail_on_unknown(type);
}

/// Shade 0 is for what lies below the scale.
std::size_t shade_of(double value, double maximum) {
  const double height = 1 - (maximum - value) / kShownDepth;
  return height < 0 ? 0 : 1 + static_cast<std::size_t>(std::min(height * kShades, kShades - 1.0));
}

std::string shade_colour(std::size_t shade) {
  return shade == 0 ? kLowerColour : viridis((static_cast<double>(shade) - 0.5) / kShades);
}

std::string rectangle(double x, double y, double width, double height, const std::string& colour) {
  return fmt::format(
      "<rect x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\" fill=\"{}\" shape-rendering=\"crispEdges\"/>\n", x, y, width,
      height, colour);
}

std::string heat_squares(const Figure& figure, const Axes& axes) {
  const HeatMap& heat = figure.heat;
  std::array<std::string, kShades + 1> paths;
  for (std::size_t row = 0; row < heat.rows(); ++row) {
    for (std::size_t column = 0, run = 1; column < heat.resolution; column += run) {
      run = 1;
      if (!std::isfinite(heat.at(row, column))) continue;
      const std::size_t shade = shade_of(heat.at(row, column), figure.maximum);
      while (column + run < heat.resolution && std::isfinite(heat.at(row, column + run)) &&
             shade_of(heat.at(row, column + run), figure.maximum) == shade)
        ++run;
      paths.at(shade) += fmt::format("M{} {}h{}v1h-{}z", column, row, run, run);
    }
  }
  const double side = axes.width / static_cast<double>(heat.resolution);
  std::string svg = fmt::format("<g transform=\"translate({} {}) scale({} -{})\" shape-rendering=\"crispEdges\">\n",
                                axes.x(0), axes.y(0), side, side);
  for (std::size_t shade = 0; shade <= kShades; ++shade) {
    if (!paths.at(shade).empty())
      svg += fmt::format("<path fill=\"{}\" d=\"{}\"/>\n", shade_colour(shade), paths.at(shade));
  }
  return svg + "</g>\n";
}

std::string heat_panel(const Figure& figure) {
  const Axes axes = {70, 80, 680, 340, 1, 0.5};
  std::string svg = heat_squares(figure, axes);
  svg += axes.frame("(a) Worst-case cut density, terminals: " + figure.terminals.text(), "u₂", "u₁");
  const auto marker = [](double x, double y) {
    return fmt::format(
        "<g fill=\"none\"><circle cx=\"{0:.1f}\" cy=\"{1:.1f}\" r=\"7\" stroke=\"#fff\" stroke-width=\"5\"/>"
        "<circle cx=\"{0:.1f}\" cy=\"{1:.1f}\" r=\"7\" stroke=\"#d7191c\" stroke-width=\"2.5\"/></g>\n",
        x, y);
  };
  const auto [u1, u2] = figure.maximum_at;
  svg += marker(axes.x(u2), axes.y(u1)) + marker(94, 100);
  svg += svg_text(110, 104, fmt::format("maximum {:.7g}", figure.maximum));
  svg += svg_text(110, 122, fmt::format("u₁ = {:.4f}, u₂ = {:.4f}", u1, u2));

  constexpr double kBarLeft = 780;
  constexpr double kShadeHeight = 6;
  const double bar_bottom = axes.top + kShades * kShadeHeight;
  for (std::size_t shade = 1; shade <= kShades; ++shade)
    svg += rectangle(kBarLeft, bar_bottom - static_cast<double>(shade) * kShadeHeight, 18, kShadeHeight,
                     shade_colour(shade));
  for (const double depth : {0.0, 0.2, 0.4, 0.6, 0.8, 1.0}) {
    svg += svg_text(kBarLeft + 24, std::lerp(axes.top, bar_bottom, depth) + 4,
                    fmt::format("{:.5f}", figure.maximum - depth * kShownDepth));
  }
  return svg + rectangle(kBarLeft, bar_bottom + 22, 18, 18, kLowerColour) +
         svg_text(kBarLeft + 24, bar_bottom + 35, "lower");
}

std::string points_text(const Axes& axes, const std::vector<std::array<double, 2>>& points) {
  std::string text;
  for (const auto& [x, y] : points) text += fmt::format("{:.1f},{:.1f} ", axes.x(x), axes.y(y));
  return text;
}

double legend_y(const Axes& axes, std::size_t line) {
  return axes.top + axes.height + 58 + 17 * static_cast<double>(line);
}

std::string density_panel(const Figure& figure) {
  double highest = 0;
  for (const Series& series : figure.densities) {
    for (const auto& point : series.points) highest = std::max(highest, point[1]);
  }
  const Axes axes = {70, 510, 350, 230, 1, axis_end(highest)};
  std::string svg = axes.frame("(b) Threshold densities and weights", "threshold", "weight × density");
  std::array<std::size_t, kConfigSchemeTypes.size()> seen = {};
  for (std::size_t i = 0; i < figure.densities.size(); ++i) {
    const Series& series = figure.densities[i];
    const double y = legend_y(axes, i);
    svg += svg_text(axes.left + 34, y + 4, series.label);
    if (series.points.empty()) continue;
    const char* dashes = std::array{"none", "7 3", "2 2", "9 3 2 3", "4 5", "12 3", "1 4"}.at(
        seen.at(static_cast<std::size_t>(series.type))++);
    svg += fmt::format(
        "<g fill=\"none\" stroke=\"{}\" stroke-width=\"1.8\" stroke-dasharray=\"{}\"><polyline points=\"{}\"/>"
        "<path d=\"M{} {}h26\"/></g>\n",
        colour_of(series.type), dashes, points_text(axes, series.points), axes.left, y);
  }
  return svg;
}

std::string share_panel(const Figure& figure) {
  const Axes axes = {520, 510, 350, 230, 1, axis_end(figure.maximum)};
  std::string svg;
  std::vector<std::array<double, 2>> level = figure.shares.at(0).points;
  for (auto& point : level) point[1] = 0;
  for (std::size_t i = 0; i < figure.shares.size(); ++i) {
    const Series& series = figure.shares[i];
    const std::string below = points_text(axes, {level.rbegin(), level.rend()});
    for (std::size_t j = 0; j < level.size(); ++j) level[j][1] += series.points[j][1];
    svg += fmt::format("<polygon fill=\"{}\" points=\"{}{}\"/>\n", colour_of(series.type), points_text(axes, level),
                       below);
    const double y = legend_y(axes, figure.shares.size() - 1 - i);
    svg += rectangle(axes.left, y - 6, 26, 12, colour_of(series.type)) + svg_text(axes.left + 34, y + 4, series.label);
  }
  svg += fmt::format("<path d=\"M{} {:.1f}h{}\" stroke=\"#d7191c\" stroke-dasharray=\"4 3\"/>\n", axes.left,
                     axes.y(figure.maximum), axes.width);
  return svg + axes.frame("(c) Shares along " + figure.slice, "u₂", "cut density");
}

}  // namespace

std::string figure_svg(const Figure& figure) {
  constexpr std::size_t kLongestTitle = 200;  // In bytes.
  std::size_t length = std::min(figure.title.size(), kLongestTitle);
  while (length > 0 && length < figure.title.size() &&
         (static_cast<unsigned char>(figure.title[length]) & 0xC0U) == 0x80)
    --length;
  const std::string title = figure.title.substr(0, length) + (length < figure.title.size() ? "…" : "");
  const std::size_t height = 806 + 17 * figure.densities.size();
  return fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"900\" height=\"{0}\" viewBox=\"0 0 900 {0}\" "
      "font-family=\"Helvetica, Arial, sans-serif\" font-size=\"13\">\n<title>{1}</title>\n{2}{3}{4}{5}{6}</svg>\n",
      height, xml_escaped(title), rectangle(0, 0, 900, static_cast<double>(height), "#fff"),
      svg_text(70, 32, title,
               length > 80 ? R"(textLength="800" lengthAdjust="spacingAndGlyphs")" : R"(font-size="18")"),
      heat_panel(figure), density_panel(figure), share_panel(figure));
}

}  // namespace cutdensity
