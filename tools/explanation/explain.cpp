#include "tools/explanation/explain.hpp"

#include <numeric>

#include "densities/cut_density.hpp"
#include "tools/explanation/measure_search.hpp"
#include "verifier/adaptive/branch_and_bound.hpp"
#include "verifier/steering/plans.hpp"

namespace cutdensity {
namespace {

constexpr std::size_t kShownPlaces = 4;
constexpr std::size_t kWeighedPlaces = 24;  // For the guess at which schemes can go.
constexpr std::size_t kShownOmissions = 3;

/// A near-maximum of each region where the density exceeds `level`, highest first.
std::vector<Candidate> high_places(BatchWorker& worker, double level) {
  constexpr std::size_t kMostModels = 100'000;
  BranchAndBound search(worker.tables.reduction, [&worker](const Batch& batch) { return worker.run(batch); });
  std::vector<Candidate> high;
  while (!search.finished() && search.progress().models < kMostModels) {
    worker.control().throw_if_stopped();
    for (const Candidate& candidate : search.run_round({level, std::nullopt, 1e-8}, false)) {
      if (candidate.value > level) high.push_back(candidate);
    }
  }
  std::stable_sort(high.begin(), high.end(), [](const Candidate& a, const Candidate& b) { return a.value > b.value; });
  return high;
}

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
  return std::abs(at[0] - low.approximate()) + std::abs(at[1] - high.approximate()) > 0.1;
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
    std::vector<Scheme> others = mixture.schemes();
    const Exact left = 1 - others[j].weight;
    others[j].weight = 0;
    for (Scheme& scheme : others) scheme.weight /= left;
    VerifyOptions options;
    options.terminals = terminals;
    options.tolerance = power_of_ten(-5);
    const std::optional<Exact> upper = verify(Mixture(std::move(others)), options, control).upper;
    control.throw_if_stopped();
    // No scheme's density is negative, which gives a second bound.
    if (upper) omissions.push_back({j, known.bounds.upper ? std::min(*upper, *known.bounds.upper / left) : *upper});
  }
  std::stable_sort(omissions.begin(), omissions.end(),
                   [](const Omission& a, const Omission& b) { return a.ratio < b.ratio; });
  return omissions;
}

}  // namespace

Explanation explain(const Mixture& mixture, Terminals terminals, const Control& control) {
  Explanation result;
  result.limit.terminals = enumerable_or_any(terminals) == terminals ? terminals : Terminals(kMaxVariables);
  if (result.limit.terminals != terminals && !mixture.weight_of(SchemeType::positional_thresholds).is_zero())
    throw InputError("positional thresholds are explained only for up to 10 terminals");
  VerifyOptions options;
  options.terminals = terminals;
  result.bounds = verify(mixture, options, control);
  control.throw_if_stopped();
  if (result.bounds.unbounded) throw InputError("the cut density is unbounded; `verify` says why");

  BatchWorker worker(mixture, best_plan(mixture, terminals), VectorPath::best, control);
  const WitnessMaker maker(mixture, terminals);
  result.places.push_back(with_shares(mixture, result.bounds.witness));
  std::vector<std::vector<double>> hints;
  for (const Candidate& candidate : high_places(worker, result.bounds.witness.density.approximate() - 3e-4)) {
    const std::vector<double>& at = hints.emplace_back(coordinates_of(candidate, worker.tables.reduction));
    if (result.places.size() == kWeighedPlaces ||
        !std::all_of(result.places.begin(), result.places.end(), [&](const WorstPlace& p) { return is_apart(at, p); }))
      continue;
    Findings findings;
    confirm(candidate, worker.tables.reduction, {{}, {}, terminals}, maker, findings);
    result.places.push_back(with_shares(mixture, findings.witness.value()));
  }
  std::stable_sort(result.places.begin(), result.places.end(),
                   [](const WorstPlace& a, const WorstPlace& b) { return a.witness.density > b.witness.density; });
  result.omissions = cheap_omissions(mixture, result, terminals, control);
  result.places.resize(std::min(result.places.size(), kShownPlaces));

  FamilyLimit& limit = result.limit;
  limit.measure =
      find_measure(mixture, limit.terminals, hints, control.within(0.7 * std::min(1e9, control.seconds_left())));
  limit.costs = costs_under(limit.measure, mixture, limit.terminals, control);
  if (result.bounds.upper && limit.costs.limit() > *result.bounds.upper)
    throw std::logic_error("the limit of a family lies above the ratio of one of its mixtures");
  return result;
}

}  // namespace cutdensity
