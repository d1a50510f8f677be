#include "tools/optimizer/optimize.hpp"

#include "densities/paper_family.hpp"
#include "tools/optimizer/design.hpp"
#include "tools/optimizer/incumbent.hpp"
#include "verifier/crude_bounds.hpp"
#include "verifier/steering/plans.hpp"

namespace cutdensity {
namespace {

// A claim has two places more than the densities, within these.
constexpr int kFewestClaimPlaces = 4;
constexpr int kMostClaimPlaces = 6;
constexpr double kClaimMargin = 3e-7;  // Above a guess at the highest density, so that the proof is quick.

bool has_type(const std::vector<SchemeType>& types, SchemeType type) {
  return std::find(types.begin(), types.end(), type) != types.end();
}

std::optional<std::string> obstacle_to(SchemeType type, const OptimizeOptions& options) {
  const SchemeTraits& traits = traits_of(type);
  const bool has_formula =
      (options.start && options.start->has_formula()) || (options.additions && options.additions->has_formula());
  if (traits.takes_formula && !has_formula)
    return "the search takes formula schemes only from the configs that it is given";
  if (options.family == Family::paper && (traits.takes_formula || traits.repeats || traits.list != nullptr))
    return "the paper's family has no " + name_of(type) + " scheme";
  if (traits.fixes_terminals && enumerable_or_any(options.terminals).is_any())
    return "the search takes " + name_of(type) + " only for 2 to 10 terminals";
  return std::nullopt;
}

/// The work for positions doubles with each terminal. Turn sequences gain little, unless the start has good ones.
bool is_worth_trying(SchemeType type, const OptimizeOptions& options) {
  return !traits_of(type).fixes_terminals || (!traits_of(type).states_places() && options.terminals.count() <= 5) ||
         (options.start && !options.start->weight_of(type).is_zero()) ||
         (options.additions && !options.additions->weight_of(type).is_zero());
}

OptimizeOptions completed(OptimizeOptions options) {
  const bool paper = options.family == Family::paper;
  if (options.additions && paper) throw InputError("schemes can be added only in the general family");
  if (options.b && !paper) throw InputError("b belongs to the paper's family only");
  if (paper && options.cells + options.most_schemes + options.rounds + options.stages + options.ranks != 0)
    throw InputError("cells, rounds, stages, ranks and a limit on schemes belong to the general family only");
  if (std::max(options.stages, options.ranks) > search::kMostParts)
    throw InputError("the search takes at most 16 stages and 16 ranks");
  if (options.b && (*options.b < Exact(1, 5) || *options.b > 1 || options.b->radicand() != 0))
    throw InputError("b must be a rational from 0.2 to 1");
  if (options.digits < 1 || options.digits > 9) throw InputError("the digits must be from 1 to 9");
  if (options.cells == 1 || options.cells > 96) throw InputError("the cells must be from 2 to 96");
  if (options.most_others < 1 || options.most_others > 7) throw InputError("from 1 to 7 other coordinates can be kept");
  std::vector<SchemeType> types;
  for (const SchemeType type : kConfigSchemeTypes) {
    const std::optional<std::string> obstacle = obstacle_to(type, options);
    if (obstacle && has_type(options.types, type)) throw InputError(*obstacle);
    if (options.types.empty() ? !obstacle && is_worth_trying(type, options) : has_type(options.types, type))
      types.push_back(type);
  }
  options.types = types;
  return options;
}

/// Fewer digits than the default ask for a short config, so then a start must keep to them, and to the cells. Otherwise
/// the cells only say where to search, and the result is never worse than the start.
bool is_short_enough(const Scheme& scheme, const OptimizeOptions& options) {
  if (options.digits >= OptimizeOptions().digits) return true;
  const auto is_short = [&](const Exact& x) {
    // The paper's family rounds a density with its weight.
    return (x * power_of_ten(options.digits)).is_integer() ||
           (x * scheme.weight * power_of_ten(options.digits)).is_integer();
  };
  return std::all_of(scheme.parts.begin(), scheme.parts.end(), [&](const Part& part) {
    const std::vector<Piece>& pieces = part.density.pieces();
    return is_short(part.amount) && !pieces.empty() &&
           std::all_of(pieces.begin(), pieces.end(), [&](const Piece& piece) {
             return piece.polynomial.size() <= 2 && (piece.to * options.cells).is_integer() &&
                    is_short(piece.polynomial(piece.from)) && is_short(piece.polynomial(piece.to));
           });
  });
}

/// Whether the start may be returned as it is.
bool is_allowed(const Mixture& mixture, const OptimizeOptions& options) {
  if (options.most_schemes != 0 && mixture.schemes().size() > options.most_schemes) return false;
  if (options.family == Family::paper &&
      (outside_paper_family(mixture) || (options.b && as_paper_mixture(mixture).b != *options.b)))
    return false;
  return std::all_of(mixture.schemes().begin(), mixture.schemes().end(), [&](const Scheme& scheme) {
    const std::size_t most = search::parts_asked(options, scheme.type);
    return has_type(options.types, scheme.type) && (most == 0 || scheme.parts.size() <= most) &&
           is_short_enough(scheme, options);
  });
}

}  // namespace

bool proves(const Mixture& mixture, const Exact& claim, Terminals terminals, Control control) {
  control.progress = nullptr;
  VerifyOptions options;
  options.claim = claim;
  options.terminals = terminals;
  return verify(mixture, options, control).verdict == Verdict::certified;
}

std::optional<ProvedMixture> certify(const Mixture& mixture, Terminals terminals, int places, const Control& control) {
  Control quiet = control;
  quiet.progress = nullptr;
  VerifyOptions options;
  // A number that is too large to enumerate gets the bound for any number, which is tighter when asked for by name.
  options.terminals = mixture.fixes_terminals() || is_unbounded(mixture, {}) ? terminals : enumerable_or_any(terminals);
  options.tolerance = power_of_ten(-places - 1);
  const Verification bounded = verify(mixture, options, quiet);
  if (!bounded.upper || control.should_stop()) return std::nullopt;
  // The claim is proved once more as it stands, the way that a reader of the config will prove it.
  Exact claim = bounded.upper->round(power_of_ten(places), Rounding::up);
  for (int attempt = 0; attempt < 2; ++attempt, claim += power_of_ten(-places)) {
    if (proves(mixture, claim, terminals, control)) return ProvedMixture{mixture, claim, terminals};
  }
  return std::nullopt;
}

void search::Incumbent::offer(const Mixture& mixture, std::optional<double> highest) {
  const int places = std::clamp(options_.digits + 2, kFewestClaimPlaces, kMostClaimPlaces);
  std::optional<ProvedMixture> proved;
  if (highest) {
    const Exact claim = Exact::from_double(*highest + kClaimMargin).round(power_of_ten(places), Rounding::up);
    if (proves(mixture, claim, options_.terminals, control_)) proved = {mixture, claim, options_.terminals};
  }
  if (!proved) proved = certify(mixture, options_.terminals, places, control_);
  keep(proved);
}

void search::Incumbent::keep(const std::optional<ProvedMixture>& proved) {
  if (!proved || (best_ && proved->claim >= best_->claim)) return;
  best_ = proved;
  if (options_.on_improvement) options_.on_improvement(*proved);
}

std::optional<ProvedMixture> optimize(const OptimizeOptions& given_options, const Control& control) {
  const OptimizeOptions options = completed(given_options);
  const Control limited =
      control.deadline || options.rounds != 0 || options.family == Family::paper ? control : control.within(60);
  search::Incumbent incumbent(options, limited);
  if (options.start) options.start->require_finishes(options.terminals);
  if (options.additions) options.additions->require_finishes(options.terminals);
  if (options.start && is_allowed(*options.start, options))
    incumbent.keep(certify(*options.start, options.terminals, kMostClaimPlaces, limited));
  if (!incumbent.best() && traits_of(options.types[0]).paper_role == PaperRole::clocks)
    incumbent.offer(Mixture({{SchemeType::exponential_clocks, 1, {}}}));
  (options.family == Family::paper ? search::search_paper_family : search::search_general_family)(options, incumbent,
                                                                                                  limited);
  return incumbent.best();
}

}  // namespace cutdensity
