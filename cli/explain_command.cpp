#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/text/files.hpp"
#include "cli/command.hpp"
#include "cli/console.hpp"
#include "io/result_json.hpp"
#include "tools/explanation/explain.hpp"

namespace cutdensity::cli {
namespace {

using Rows = std::vector<std::vector<std::string>>;

constexpr int kLimitPlaces = 6;

std::string floor_text(const Exact& x) { return x.decimal(kLimitPlaces, Rounding::down); }

/// Schemes are numbered from 1, as `show` numbers them.
std::string scheme_label(const Mixture& mixture, std::size_t index) {
  return fmt::format("{} {}", index + 1, name_of(mixture.schemes()[index].type));
}

double share_of(SchemeType type, const Mixture& mixture, const WorstPlace& place) {
  double share = 0;
  for (std::size_t j = 0; j < place.shares.size(); ++j)
    share += mixture.schemes()[j].type == type ? place.shares[j] : 0;
  return share;
}

enum class Digits { four, all };

std::string coordinates_text(const std::vector<Exact>& at, Digits digits) {
  std::vector<std::string> texts(at.size());
  std::transform(at.begin(), at.end(), texts.begin(), [digits](const Exact& u) {
    return digits == Digits::all ? u.text() : u.decimal(4, Rounding::nearest);
  });
  return fmt::format("({})", fmt::join(texts, ", "));
}

std::string shares_text(const Mixture& mixture, const std::vector<WorstPlace>& places) {
  constexpr std::size_t kMostHeavy = 8;
  Rows rows = {{"share of the density", "weight"}};
  for (std::size_t p = 0; p < places.size(); ++p) rows[0].emplace_back(1, static_cast<char>('A' + p));
  const auto add = [&](const std::string& label, const Exact& weight, const auto& share) {
    rows.push_back({"  " + label, fmt::format("{:.1f}%", 100 * weight.approximate())});
    for (const WorstPlace& place : places) rows.back().push_back(fmt::format("{:.1f}%", 100 * share(place)));
  };
  for (const SchemeType type : kConfigSchemeTypes) {
    if (mixture.weight_of(type).is_zero()) continue;
    add(name_of(type), mixture.weight_of(type),
        [&](const WorstPlace& place) { return share_of(type, mixture, place); });
  }
  const std::size_t types = rows.size() - 1;
  std::multimap<Exact, std::size_t, std::greater<>> by_weight;
  for (std::size_t j = 0; j < mixture.schemes().size() && mixture.schemes().size() > types; ++j)
    by_weight.emplace(mixture.schemes()[j].weight, j);
  if (!by_weight.empty()) rows.push_back({"heaviest schemes"});
  for (const auto& [weight, index] : by_weight) {
    if (rows.size() == types + 2 + kMostHeavy) break;
    add(scheme_label(mixture, index), weight, [j = index](const WorstPlace& place) { return place.shares[j]; });
  }
  return table_text(rows);
}

/// The edge between two terminals is always cut, so no mixture has a ratio below 1.
Exact limit_in(const Explanation& result) { return result.limit ? result.limit->costs.limit() : 1; }

std::vector<std::string> notes_of(const Config& config, const Explanation& result) {
  std::vector<std::string> notes;
  if (!result.cut_short.empty())
    notes.push_back(fmt::format("Time ran out for {}. What is shown is proved.", fmt::join(result.cut_short, ", ")));
  if (!result.limit) notes.emplace_back("No measure was found, so the limit is the one that every mixture has.");
  notes.insert(notes.end(), result.bounds.assumes.begin(), result.bounds.assumes.end());
  notes.insert(notes.end(), config.notes.begin(), config.notes.end());
  return notes;
}

std::string measure_text(const FamilyLimit& limit) {
  Rows rows = {{"weight", "from", "to"}};
  for (const WeightedSegment& segment : limit.measure)
    rows.push_back({segment.weight.text(), coordinates_text(segment.from, Digits::all),
                    coordinates_text(segment.to, Digits::all)});
  return "\nEach row spreads its weight evenly along a segment.\n\n" + table_text(rows);
}

std::string explanation_text(const Config& config, const Explanation& result) {
  constexpr std::size_t kMostNotes = 8;
  std::string text = fmt::format(
      "ratio  in [{}, {}], terminals: {}\n"
      "limit  {}: no weights for these schemes, with a single threshold of any density, give less\n\n",
      result.bounds.lower_text(), result.bounds.upper_text(), config.terminals.text(), floor_text(limit_in(result)));
  Rows rows = {{"worst places", "density", "u, with the rest spread evenly"}};
  for (const WorstPlace& place : result.places) {
    rows.push_back({"  " + std::string(1, static_cast<char>('A' + rows.size() - 1)), floor_text(place.witness.density),
                    coordinates_text(place.witness.point.at, Digits::four)});
  }
  text += table_text(rows) + "\n" + shares_text(config.mixture, result.places) + "\n";

  rows = {{"cheapest to leave out", "weight", "ratio of the others, rescaled"}};
  for (const Omission& omission : result.omissions) {
    rows.push_back({"  " + scheme_label(config.mixture, omission.scheme),
                    fmt::format("{:.3g}", config.mixture.schemes()[omission.scheme].weight.approximate()),
                    "at most " + omission.ratio.decimal(kLimitPlaces, Rounding::up)});
  }
  if (rows.size() > 1) text += table_text(rows) + "\n";
  const std::vector<std::string> notes = notes_of(config, result);
  for (std::size_t i = 0; i < std::min(notes.size(), kMostNotes); ++i) text += "note: " + notes[i] + "\n";
  if (notes.size() > kMostNotes) text += fmt::format("note: --json has {} more notes.\n", notes.size() - kMostNotes);
  if (!result.limit) return text;
  return text + fmt::format(
                    "The limit's proof: under a measure on edges, each scheme and each single threshold has a mean cut "
                    "density\nof at least {}. The measure has {} segments; --measure lists them.\n",
                    floor_text(limit_in(result)), result.limit->measure.size());
}

Json explanation_json(const Config& config, const Explanation& result) {
  const FamilyLimit limit = result.limit.value_or(FamilyLimit());
  Json json = {{"limit", floor_text(limit_in(result))},
               {"lower", result.bounds.lower_text()},
               {"upper", result.bounds.upper_text()},
               {"terminals", json_of(config.terminals)},
               {"notes", notes_of(config, result)},
               {"places", Json::array()},
               {"omissions", Json::array()}};
  for (const WorstPlace& place : result.places) {
    Json types = Json::object();
    for (const Scheme& scheme : config.mixture.schemes())
      types[name_of(scheme.type)] = share_of(scheme.type, config.mixture, place);
    json["places"].push_back({{"at", json_of(place.witness.point.at)},
                              {"density", floor_text(place.witness.density)},
                              {"types", types},
                              {"schemes", place.shares}});
  }
  for (const Omission& omission : result.omissions) {
    json["omissions"].push_back(
        {{"scheme", omission.scheme + 1}, {"ratio", omission.ratio.decimal(kLimitPlaces, Rounding::up)}});
  }
  json["costs"] = {{"threshold", floor_text(limit.costs.threshold)}, {"schemes", Json::array()}};
  for (const Exact& cost : limit.costs.schemes) json["costs"]["schemes"].push_back(floor_text(cost));
  json["measure"] = Json::array();
  for (const WeightedSegment& segment : limit.measure)
    json["measure"].push_back(
        {{"weight", segment.weight.text()}, {"from", json_of(segment.from)}, {"to", json_of(segment.to)}});
  return json;
}

ExitCode run_explain(const Arguments& arguments) {
  const Control control = arguments.control();
  const Config config = arguments.config(arguments.files[0], arguments.terminals(), with_grace(control));
  const Explanation result = Arguments::blame(display_name(arguments.files[0]),
                                              [&] { return explain(config.mixture, config.terminals, control); });
  arguments.print(arguments.json ? json_text(explanation_json(config, result)) : explanation_text(config, result));
  if (!arguments.json && arguments.text("--measure") && result.limit) arguments.print(measure_text(*result.limit));
  // A limit from a search that the clock has ended is the whole answer, only a weaker one.
  const bool is_whole =
      result.cut_short.empty() || (result.limit && result.cut_short == std::vector<std::string>{kLimitPart});
  return is_whole && !control.cancelled() ? ExitCode::done : ExitCode::inconclusive;
}

}  // namespace

Command explain_command() {
  return {"explain",
          "Say where a mixture is worst, and prove how low other weights could go",
          "cutdensity explain 1.309017",
          "CONFIG",
          {{"--measure", "", "Also list the measure that proves the limit"},
           terminals_option(),
           set_option(),
           time_limit_option(),
           threads_option()},
          run_explain};
}

}  // namespace cutdensity::cli
