#include <fmt/format.h>
#include <fmt/ranges.h>

#include "densities/formula/formula.hpp"
#include "io/config.hpp"
#include "io/result_json.hpp"

namespace cutdensity {
namespace {

std::string number_text(const Exact& x) { return "\"" + x.text() + "\""; }

/// The pieces, times `scale`, one a line.
std::string pieces_text(const ThresholdDensity& density, const Exact& scale) {
  std::vector<std::string> lines;
  for (const Piece& piece : density.pieces()) {
    const Polynomial p = scale * piece.polynomial;
    if (p.is_zero()) continue;
    std::vector<std::string> numbers;
    for (const Exact& x : p.size() <= 2 ? std::vector<Exact>{p(piece.from), p(piece.to)} : p.coefficients())
      numbers.push_back(number_text(x));
    lines.push_back(fmt::format(R"(      {{"from": {}, "to": {}, "{}": [{}]}})", number_text(piece.from),
                                number_text(piece.to), p.size() <= 2 ? "linear" : "polynomial",
                                fmt::join(numbers, ", ")));
  }
  return fmt::format("[\n{}\n    ]", fmt::join(lines, ",\n"));
}

std::string density_text(const ThresholdDensity& density) {
  if (const auto& exponent = density.exponent()) return R"({"power": )" + number_text(*exponent) + "}";
  if (const auto limit = density.uniform_limit()) return R"({"uniform": ["0", )" + number_text(*limit) + "]}";
  return pieces_text(density, 1);
}

/// Its names and texts need no escapes.
std::string formula_text(const Formula& formula, const std::vector<Part>& parts) {
  std::vector<std::string> curves;
  std::vector<std::string> where;
  curves.reserve(parts.size());
  for (const Part& part : parts)
    curves.push_back(fmt::format(R"("{}": {})", formula.curve_names[curves.size()], density_text(part.density)));
  for (const auto& [name, text] : formula.where) where.push_back(fmt::format(R"("{}": "{}")", name, text));
  std::string text = fmt::format(R"(, "term": "{}")", formula.text);
  if (!where.empty()) text += fmt::format(R"(, "where": {{{}}})", fmt::join(where, ", "));
  return curves.empty() ? text : text + fmt::format(R"(, "curves": {{{}}})", fmt::join(curves, ", "));
}

/// What follows the weight.
std::string parts_text(const Scheme& scheme) {
  if (scheme.formula) return formula_text(*scheme.formula, scheme.parts);
  if (scheme.parts.empty()) return "";
  const SchemeTraits& traits = scheme.traits();
  if (traits.list == nullptr) {
    const std::string plain = R"("density": )" + density_text(scheme.density);
    const std::string weighted = R"("weighted_density": )" + pieces_text(scheme.density, scheme.weight);
    return ", " + (weighted.size() < plain.size() && !scheme.density.exponent() ? weighted : plain);
  }
  std::vector<std::string> parts;
  for (const Part& part : scheme.parts) {
    const std::string amount = scheme.states_amount(parts.size())
                                   ? fmt::format(R"("{}": {}, )", traits.amount_key(), number_text(part.amount))
                                   : "";
    const std::string place = traits.states_places() ? fmt::format(R"("place": {}, )", part.place + 1) : "";
    parts.push_back(fmt::format(R"({{{}{}"density": {}}})", place, amount, density_text(part.density)));
  }
  return fmt::format(R"(, "{}": [{}])", traits.list, fmt::join(parts, ", "));
}

}  // namespace

std::string config_text(const Config& config) {
  std::string text = "{\n  \"format\": 1,\n";
  for (const auto& [key, value] :
       {std::pair{"name", config.name}, {"source", config.source}, {"comment", config.comment}}) {
    if (!value.empty()) text += fmt::format("  \"{}\": {},\n", key, json_text(value, /*as_file=*/false));
  }
  if (config.claim) text += "  \"claim\": " + number_text(*config.claim) + ",\n";
  text += "  \"terminals\": " + json_text(json_of(config.terminals), /*as_file=*/false) + ",\n";
  std::vector<std::string> schemes;
  for (const Scheme& scheme : config.mixture.schemes()) {
    schemes.push_back(fmt::format(R"(    {{"type": "{}", "weight": {}{}}})", name_of(scheme.type),
                                  number_text(scheme.weight), parts_text(scheme)));
  }
  return text + fmt::format("  \"schemes\": [\n{}\n  ]\n}}\n", fmt::join(schemes, ",\n"));
}

}  // namespace cutdensity
