#include "io/result.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/text/text.hpp"
#include "densities/formula/formula.hpp"
#include "io/result_json.hpp"
#include "io/version.hpp"

namespace cutdensity {
namespace {

Json canonical_density(const ThresholdDensity& density) {
  if (const auto& exponent = density.exponent()) return {{"power", exponent->canonical()}};
  Json pieces = Json::array();
  for (const Piece& piece : density.pieces()) {
    Json coefficients = Json::array();
    for (std::size_t j = 0; j < std::max<std::size_t>(piece.polynomial.size(), 1); ++j)
      coefficients.push_back(piece.polynomial[j].canonical());
    pieces.push_back({{"from", piece.from.canonical()}, {"to", piece.to.canonical()}, {"polynomial", coefficients}});
  }
  return pieces;
}

}  // namespace

Json mixture_json(const Mixture& mixture) {
  Json schemes = Json::array();
  for (const Scheme& scheme : mixture.schemes()) {
    const SchemeTraits& traits = scheme.traits();
    Json entry = {{"type", traits.name}, {"weight", scheme.weight.canonical()}};
    if (const auto& formula = scheme.formula) {
      for (std::size_t i = 0; i < scheme.parts.size(); ++i)
        entry["curves"][formula->curve_names[i]] = canonical_density(scheme.parts[i].density);
      for (const auto& [name, text] : formula->where) entry["where"][name] = text;
      entry["term"] = formula->text;
    }
    for (std::size_t i = 0; i < scheme.parts.size() && !scheme.formula; ++i) {
      Json& part = traits.list != nullptr ? entry[traits.list].emplace_back() : entry;
      if (traits.states_places()) part["place"] = scheme.parts[i].place + 1;
      if (scheme.states_amount(i)) part[traits.amount_key()] = scheme.parts[i].amount.canonical();
      part["density"] = canonical_density(scheme.parts[i].density);
    }
    schemes.push_back(entry);
  }
  return {{"schemes", schemes}};
}

namespace {

std::string rounded_up(double x, int places) { return Exact::from_double(x).decimal(places, Rounding::up); }

Exact short_bound(double x) { return to_digits(Exact::from_double(x), 3, Rounding::up); }

/// The number that a claim such as 1.3333333333333333 was probably rounded from, if the witness does not refute that.
std::optional<Exact> probably_meant(const Verification& result) {
  constexpr std::int64_t kLargestDenominator = 100'000;  // Few decimals lie so near such a fraction by chance.
  if (result.verdict != Verdict::refuted || !result.claim) return std::nullopt;
  const Exact highest = *result.claim + power_of_ten(-12);
  const Exact& lowest = result.witness.density;
  if (lowest > highest) return std::nullopt;
  if (result.method == Method::exact && result.upper && *result.upper <= highest) return result.upper;
  // The convergents of the claim's continued fraction include every fraction that is so near it.
  std::array<Exact, 2> above = {0, 1};
  std::array<Exact, 2> below = {1, 0};
  for (Exact rest = *result.claim; below[1] <= kLargestDenominator && !rest.is_integer();
       rest = 1 / (rest - rest.floor())) {
    above = {above[1], rest.floor() * above[1] + above[0]};
    below = {below[1], rest.floor() * below[1] + below[0]};
    const Exact fraction = above[1] / below[1];
    if (below[1] <= kLargestDenominator && lowest <= fraction && fraction <= highest) return fraction;
  }
  return std::nullopt;
}

std::vector<std::string> all_notes(const Config& config, const Verification& result) {
  std::vector<std::string> notes = config.notes;
  notes.insert(notes.end(), result.notes.begin(), result.notes.end());
  if (const std::optional<Exact> meant = probably_meant(result)) {
    notes.push_back(
        fmt::format("The claim is refuted by less than 1e-12. If it stands for {0}, write that: --claim {1}",
                    meant->text(), shell_word(meant->text())));
  }
  return notes;
}

std::string headline(const Verification& result) {
  const std::string scope =
      result.terminals.is_any() ? "any number of terminals" : result.terminals.text() + " terminals";
  const std::string claim = result.claim ? result.claim->text() : "";
  if (result.unbounded && !result.claim) return "the cut density has no finite bound as the terminals grow in number";
  if (result.unbounded) return "the cut density is unbounded as the terminals grow in number, so it exceeds " + claim;
  switch (result.verdict) {
    case Verdict::certified:
      return fmt::format("the cut density is at most {}, for {}", claim, scope);
    case Verdict::refuted:
      return fmt::format("the cut density exceeds {}, for {}", claim,
                         result.witness.point.terminals.is_any()
                             ? "many enough terminals"
                             : result.witness.point.terminals.text() + " terminals");
    case Verdict::bounded:
      return fmt::format("the cut density is at most {}, for {}", result.upper_text(), scope);
    case Verdict::inconclusive:
      break;
  }
  return result.claim ? fmt::format("the claim {} is not decided, for {}", claim, scope)
                      : "the aim was not reached, for " + scope;
}

}  // namespace

Json result_json(const Config& config, const Verification& result) {
  Json json = {
      {"format", 1},
      {"verdict", name_of(result.verdict)},
      {"lower", result.lower_text()},
      {"upper", result.upper_text()},
      {"claim", result.claim ? Json(result.claim->text()) : Json()},
      {"method", name_of(result.method)},
      {"terminals", json_of(result.terminals)},
      {"notes", all_notes(config, result)},
      {"witness", {{"at", json_of(result.witness.point.at)}, {"terminals", json_of(result.witness.point.terminals)}}}};
  if (!result.assumes.empty()) json["assumes"] = result.assumes;
  if (result.method == Method::exact && result.upper) json["exact_upper"] = result.upper->canonical();
  if (const auto& grid = result.grid) {
    json["grid"] = {{"bits", grid->bits},
                    {"points", grid->points},
                    {"maximum", rounded_up(grid->maximum, 13)},
                    {"at", grid->at},
                    {"curvature", json_number(short_bound(grid->curvature), Rounding::up)},
                    {"error", json_number(short_bound(grid->error), Rounding::up)}};
  }
  json["parts"] = Json::array();
  for (const PartBound& part : result.parts)
    json["parts"].push_back({{"name", part.name}, {"upper", result.bound_text(part.upper)}});
  json["name"] = config.name;
  json["version"] = kVersion;
  json["mixture"] = mixture_json(config.mixture);
  return json;
}

std::string result_text(const Config& config, const Verification& result) {
  return json_text(result_json(config, result));
}

std::string report_text(const Config& config, const Verification& result, const std::string& path) {
  std::string text = (result.unbounded && !result.claim ? "unbounded" : name_of(result.verdict)) + ": " +
                     headline(result) + (result.assumes.empty() ? "" : ", by the given formula") + "\n\n";
  const auto line = [&text](const std::string& label, const std::string& value) {
    text += fmt::format("  {:<10} {}\n", label, value);
  };
  const std::size_t schemes = config.mixture.schemes().size();
  line("mixture", fmt::format("{} ({} scheme{})", printable(config.name.empty() ? path : config.name), schemes,
                              schemes == 1 ? "" : "s"));
  line("method", name_of(result.method));
  line("supremum", fmt::format("in [{}, {}]", result.lower_text(), result.upper_text()));
  if (result.method == Method::exact && result.upper)
    line("", "at most " + result.upper->text() + ", by exact arithmetic");

  // More than two equal coordinates in a row are written once.
  std::vector<std::string> near;
  std::vector<std::string> exactly;
  const std::vector<Exact>& at = result.witness.point.at;
  for (auto u = at.begin(); u != at.end();) {
    const auto equal = std::find_if(u, at.end(), [&](const Exact& other) { return other != *u; }) - u;
    const std::string times = equal > 2 ? std::to_string(equal) + "@" : "";
    near.push_back(times + u->decimal(6, Rounding::nearest));
    exactly.push_back(times + u->text());
    u += equal > 2 ? equal : 1;
  }
  const bool has_rest = result.witness.point.rest() * 1'000'000 > 1;
  line("highest", fmt::format("near u = ({}){}", fmt::join(near, ", "), has_rest ? ", the rest spread evenly" : ""));
  std::string source = shell_word(path);
  for (const auto& [name, value] : config.settings)
    source.append(" --set ").append(shell_word(fmt::format("{}={}", name, value)));
  line("confirm",
       fmt::format("cutdensity density {} --at {} --terminals {}", source,
                   shell_word(fmt::format("{}", fmt::join(exactly, ","))), result.witness.point.terminals.text()));
  if (result.verdict == Verdict::refuted && !result.unbounded)
    line("why", fmt::format("cutdensity explain {} --terminals {}", source, result.terminals.text()));
  if (const auto& grid = result.grid) {
    line("grid", fmt::format("2^{}: {} points, maximum {} at ({}, {})", grid->bits, grid->points,
                             rounded_up(grid->maximum, 13), grid->at[0], grid->at[1]));
    line("", fmt::format("second derivatives at least {}, so whole cells add at most {:.3g}",
                         (-short_bound(grid->curvature)).text(), short_bound(grid->error).approximate()));
  }
  for (const PartBound& part : result.parts) {
    line(&part == &result.parts.front() ? "bounds" : "",
         fmt::format("{}  {}", result.bound_text(part.upper), part.name));
  }
  for (const std::string& assumption : result.assumes) line("assumes", assumption);
  for (const std::string& note : all_notes(config, result)) line("note", note);
  return text;
}

}  // namespace cutdensity
