#include "tools/plot/svg.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "base/text/text.hpp"

namespace cutdensity {
namespace {

/// 1, 2 or 5 times a power of ten, for at most eight steps.
double tick_step(double most) {
  const double unit = std::pow(10, std::floor(std::log10(most / 8)));
  for (const double factor : {1.0, 2.0, 5.0}) {
    if (most <= 8.001 * factor * unit) return factor * unit;
  }
  return 10 * unit;
}

}  // namespace

std::string xml_escaped(std::string_view text) {
  std::string escaped;
  for (const char c : printable(text)) {
    const bool is_markup = c == '<' || c == '>' || c == '&' || c == '"' || c == '\'';
    escaped += is_markup ? fmt::format("&#{};", static_cast<int>(c)) : std::string(1, c);
    // XML has no U+FFFE or U+FFFF, so they become U+FFFD.
    if (escaped.ends_with("\xEF\xBF\xBE") || escaped.ends_with("\xEF\xBF\xBF")) escaped.back() = '\xBD';
  }
  return escaped;
}

std::string svg_text(double x, double y, std::string_view text, std::string_view attributes) {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\"{}{}>{}</text>\n", x, y, attributes.empty() ? "" : " ", attributes,
                     xml_escaped(text));
}

std::string viridis(double t) {
  constexpr std::array<unsigned, 9> kStops = {0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C,
                                              0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725};
  const double place = std::clamp(t, 0.0, 1.0) * (kStops.size() - 1);
  const std::size_t stop = std::min(static_cast<std::size_t>(place), kStops.size() - 2);
  std::string colour = "#";
  for (const unsigned shift : {16U, 8U, 0U}) {
    const double from = (kStops[stop] >> shift) & 0xFFU;
    const double to = (kStops[stop + 1] >> shift) & 0xFFU;
    colour += fmt::format("{:02x}", std::lround(std::lerp(from, to, place - static_cast<double>(stop))));
  }
  return colour;
}

std::string Axes::frame(std::string_view heading, std::string_view x_label, std::string_view y_label) const {
  const double bottom = top + height;
  std::string lines = fmt::format("M{} {}V{}H{}", left, top, bottom, left + width);
  std::string labels = svg_text(left, top - 14, heading, R"(font-weight="bold")");
  for (int i = 0; i * tick_step(x_most) <= x_most * 1.001; ++i) {
    const double value = i * tick_step(x_most);
    lines += fmt::format("M{:.1f} {}v5", x(value), bottom);
    labels += svg_text(x(value), bottom + 19, fmt::format("{:.3g}", value), R"(text-anchor="middle")");
  }
  for (int i = 0; i * tick_step(y_most) <= y_most * 1.001; ++i) {
    const double value = i * tick_step(y_most);
    lines += fmt::format("M{} {:.1f}h-5", left, y(value));
    labels += svg_text(left - 8, y(value) + 4, fmt::format("{:.3g}", value), R"(text-anchor="end")");
  }
  labels += svg_text(left + width / 2, bottom + 38, x_label, R"(text-anchor="middle")");
  labels += svg_text(-(top + height / 2), left - 46, y_label, R"svg(text-anchor="middle" transform="rotate(-90)")svg");
  return fmt::format("<path d=\"{}\" fill=\"none\" stroke=\"#222\"/>\n{}", lines, labels);
}

double axis_end(double value) { return value > 0 ? std::ceil(value / tick_step(value)) * tick_step(value) : 1; }

}  // namespace cutdensity
