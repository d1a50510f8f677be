#include "tools/explanation/explain.hpp"

#include <numeric>

#include "densities/cut_density.hpp"
#include "tools/explanation/measure_search.hpp"
#include "verifier/steering/box_search.hpp"
#include "verifier/steering/plans.hpp"
#include "verifier/steering/rounds.hpp"
#include "verifier/steering/witness_search.hpp"

namespace cutdensity {
namespace {

constexpr std::size_t kShownPlaces = 4;
constexpr std::size_t kWeighedPlaces = 24;  // For the guess at which schemes can go.
constexpr std::size_t kShownOmissions = 3;
constexpr std::size_t kMostModels = 100'000;  // For the search for places.
constexpr double kNearSupremum = 3e-4;        // A place that is lower than this is not among the worst.
constexpr double kApart = 0.1;                // In u1 and u2 together.

// Each part may take this share of the time that is left, so that a time limit leaves some for the later ones.
constexpr double kRatioShare = 0.5;
constexpr double kPlacesShare = 0.25;
constexpr double kOmissionsShare = 0.4;
constexpr double kMeasureShare = 0.7;

WorstPlace with_shares(const Mixture& mixture, const Witness& witness) {
  WorstPlace place = {witness, {}};
  for (const Scheme& scheme : mixture.schemes())
    place.shares.push_back((scheme.weight * scheme.traits().cut_density(scheme, witness.point).lower).approximate());
  const double total = std::accumulate(place.shares.begin(), place.shares.end(), kUnderflow);
  for (double& share : place.shares) share = std::max(0.0, share) / total;
  return place;
}

bool is_apart(const std::vector<double>& at, const WorstPlace& place) {
  const std::vector<Exact>& known = place.witness.point.at;
  const auto [low, high] = std::minmax(known[0], known[1]);
  return std::abs(at[0] - low.approximate()) + std::abs(at[1] - high.approximate()) > kApart;
}

std::vector<Omission> cheap_omissions(const Mixture& mixture, const Explanation& known, Terminals terminals,
                                      const Control& control) {
  std::vector<std::pair<double, std::size_t>> guesses;
  for (std::size_t j = 0; j < mixture.schemes().size() && mixture.schemes().size() > 1; ++j) {
    double highest = 0;
    for (const WorstPlace& place : known.places)
      highest = std::max(highest, place.witness.density.approximate() * (1 - place.shares[j]));
    guesses.emplace_back(highest / (1 - mixture.schemes()[j].weight).approximate(), j);
  }
  std::sort(guesses.begin(), guesses.end());
  guesses.resize(std::min(guesses.size(), kShownOmissions));
  std::vector<Omission> omissions;
  for (const auto& [guess, j] : guesses) {
    if (control.should_stop()) break;
    std::vector<Scheme> others = mixture.schemes();
    const Exact left = 1 - others[j].weight;
    others[j].weight = 0;
    for (Scheme& scheme : others) scheme.weight /= left;
    VerifyOptions options;
    options.terminals = terminals;
    // Where the other coordinates would be counted, a tolerance could take minutes.
    if (best_plan(mixture, terminals).keeps_all() ||
        (!best_plan(mixture, terminals).has_squares() && !mixture.has_formula()))
      options.tolerance = power_of_ten(-5);
    const std::optional<Exact> upper = verify(Mixture(std::move(others)), options, control).upper;
    if (control.should_stop()) break;
    // No built-in scheme's density is negative, which gives a second bound.
    if (upper)
      omissions.push_back(
          {j, known.bounds.upper && !mixture.has_formula() ? std::min(*upper, *known.bounds.upper / left) : *upper});
  }
  std::stable_sort(omissions.begin(), omissions.end(),
                   [](const Omission& a, const Omission& b) { return a.ratio < b.ratio; });
  return omissions;
}

/// Adds worst places that are apart from the known ones. Returns the coordinates of all high places.
std::vector<std::vector<double>> add_places(const Mixture& mixture, Terminals terminals, Explanation& result,
                                            const Control& control) {
  std::vector<std::vector<double>> hints;
  try {
    BatchWorker worker({mixture, control}, best_plan(mixture, terminals));
    const double level = result.bounds.witness.density.approximate() - kNearSupremum;
    for (const Candidate& candidate : find_high_places(worker, level, kMostModels).places) {
      const std::vector<double>& at = hints.emplace_back(coordinates_of(candidate, worker.tables.reduction));
      if (result.places.size() == kWeighedPlaces || control.should_stop() ||
          !std::all_of(result.places.begin(), result.places.end(),
                       [&](const WorstPlace& p) { return is_apart(at, p); }))
        continue;
      Witnesses witnesses(mixture, terminals);
      confirm(candidate, worker.tables.reduction, {{}, {}, terminals}, witnesses, control);
      if (witnesses.best()) result.places.push_back(with_shares(mixture, *witnesses.best()));
    }
  } catch (const Interrupted&) {
    return hints;
  }
  std::stable_sort(result.places.begin(), result.places.end(),
                   [](const WorstPlace& a, const WorstPlace& b) { return a.witness.density > b.witness.density; });
  return hints;
}

std::optional<FamilyLimit> limit_of(const Mixture& mixture, Terminals terminals,
                                    const std::vector<std::vector<double>>& hints, const Control& search,
                                    const Control& proof) try {
  search.throw_if_stopped();
  FamilyLimit limit = {terminals, find_measure(mixture, terminals, hints, search), {}};
  if (limit.measure.empty()) return std::nullopt;
  limit.costs = costs_under(limit.measure, mixture, terminals, proof);
  return limit;
} catch (const Interrupted&) {
  return std::nullopt;
}

}  // namespace

Explanation explain(const Mixture& mixture, Terminals terminals, const Control& control) {
  const Terminals measured = enumerable_or_any(terminals) == terminals ? terminals : Terminals(kMaxVariables);
  for (const Scheme& scheme : mixture.schemes()) {
    if (measured != terminals && scheme.traits().fixes_terminals)
      throw InputError(name_of(scheme.type) + " are explained only for up to 10 terminals");
  }
  Explanation result;
  const auto run_part = [&](const char* name, double share, const auto& work) {
    const Control part = control.within(share * control.seconds_left());
    work(part);
    if (part.should_stop()) result.cut_short.emplace_back(name);
  };
  run_part("the ratio", kRatioShare, [&](const Control& part) {
    VerifyOptions options;
    options.terminals = terminals;
    result.bounds = verify(mixture, options, part);
  });
  if (result.bounds.unbounded) throw InputError("the cut density is unbounded; `verify` says why");

  result.places.push_back(with_shares(mixture, result.bounds.witness));
  std::vector<std::vector<double>> hints;
  run_part("the worst places", kPlacesShare,
           [&](const Control& part) { hints = add_places(mixture, terminals, result, part); });
  run_part("the schemes to leave out", kOmissionsShare,
           [&](const Control& part) { result.omissions = cheap_omissions(mixture, result, terminals, part); });
  result.places.resize(std::min(result.places.size(), kShownPlaces));
  // More terminals at 0 do not lower a built-in density. A formula's they may.
  if (measured != terminals && mixture.has_formula()) return result;
  run_part(kLimitPart, kMeasureShare,
           [&](const Control& part) { result.limit = limit_of(mixture, measured, hints, part, control); });
  if (result.limit && result.bounds.upper && result.limit->costs.limit() > *result.bounds.upper) {
    if (mixture.has_formula()) throw InputError("a formula is negative in places, so it is no cut density");
    throw std::logic_error("the limit of a family lies above the ratio of one of its mixtures");
  }
  return result;
}

}  // namespace cutdensity
