#include <fmt/format.h>

#include "base/text/text.hpp"
#include "tools/plot/figure.hpp"
#include "tools/tables/table.hpp"

namespace cutdensity {
namespace {

std::string without_commas(std::string label) {
  std::erase(label, ',');
  return label;
}

}  // namespace

// pgfplots selects rows by number, so each series has one. It knows no quotes, so labels lose their commas, and the
// user's title stands in a last row that it skips as a comment.
std::string figure_csv(const Figure& figure) {
  std::string text = "id,panel,series,x,y,z\n";
  text += fmt::format("0,maximum,maximum,{:.9g},{:.9g},{:.9g}\n", figure.maximum_at[1], figure.maximum_at[0],
                      figure.maximum);
  const HeatMap& heat = figure.heat;
  const auto centre = [&heat](std::size_t square) {
    return (static_cast<double>(square) + 0.5) / static_cast<double>(heat.resolution);
  };
  for (std::size_t row = 0; row < heat.rows(); ++row) {
    for (std::size_t column = 0; column < heat.resolution; ++column) {
      if (!std::isfinite(heat.at(row, column))) continue;
      text +=
          fmt::format("1,heat,worst-case,{:.9g},{:.9g},{:.7g}\n", centre(column), centre(row), heat.at(row, column));
    }
  }
  int id = 1;
  for (const auto& [panel, all] : {std::pair("density", &figure.densities), std::pair("share", &figure.shares)}) {
    for (const Series& series : *all) {
      id += series.points.empty() ? 0 : 1;
      for (const auto& [x, y] : series.points)
        text += fmt::format("{},{},{},{:.9g},{:.9g},0\n", id, panel, without_commas(series.label), x, y);
    }
  }
  return text + "#,title," + csv_text(printable(figure.title)) + ",0,0,0\n";
}

}  // namespace cutdensity
