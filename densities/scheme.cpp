#include "densities/scheme.hpp"

#include "densities/cut_density.hpp"
#include "densities/formula/formula.hpp"
#include "densities/formula/scheme_terms.hpp"

namespace cutdensity {
namespace {

/// The row's function for a formula that takes one density.
template <auto Formula>
Enclosure of_density(const Scheme& scheme, const EdgePoint& point) {
  return Formula(scheme.density, point);
}

constexpr std::optional<SchemeTraits> row_of(SchemeType type) {
  switch (type) {
    case SchemeType::exponential_clocks:
      return {
          {.name = "exponential-clocks",
           .cut_density = [](const Scheme&, const EdgePoint& at) { return Enclosure(exponential_clocks_density(at)); },
           .term = exponential_clocks_term,
           .most_parts = 0,
           .paper_role = PaperRole::clocks}};
    case SchemeType::single_threshold:
      return {{.name = "single-threshold",
               .cut_density = of_density<single_threshold_density>,
               .term = single_threshold_term,
               .takes_power = true,
               .paper_role = PaperRole::single_threshold}};
    case SchemeType::descending_thresholds:
      return {{.name = "descending-thresholds",
               .cut_density = of_density<descending_thresholds_density>,
               .term = descending_thresholds_term,
               .paper_role = PaperRole::descending_thresholds}};
    case SchemeType::independent_thresholds:
      return {{.name = "independent-thresholds",
               .cut_density = of_density<independent_thresholds_density>,
               .term = ranked_thresholds_term,
               .merges_rest = true,
               .paper_role = PaperRole::independent_thresholds}};
    case SchemeType::kleinberg_tardos:
      return {{.name = "kleinberg-tardos",
               .cut_density = of_density<kleinberg_tardos_density>,
               .term = staged_kleinberg_tardos_term,
               .merges_rest = true,
               .repeats = true,
               .paper_role = PaperRole::clocks_if_uniform}};
    case SchemeType::staged_kleinberg_tardos:
      return {{.name = "staged-kleinberg-tardos",
               .cut_density = staged_kleinberg_tardos_density,
               .term = staged_kleinberg_tardos_term,
               .list = "stages",
               .most_parts = kMostPartsOfScheme,
               .amounts = Amounts::lengths,
               .merges_rest = true,
               .repeats = true,
               .paper_role = PaperRole::clocks_if_uniform}};
    case SchemeType::ranked_thresholds:
      return {{.name = "ranked-thresholds",
               .cut_density = ranked_thresholds_density,
               .term = ranked_thresholds_term,
               .list = "ranks",
               .most_parts = kMostPartsOfScheme,
               .amounts = Amounts::shares,
               .merges_rest = true}};
    case SchemeType::positional_thresholds:
      return {{.name = "positional-thresholds",
               .cut_density = turn_sequence_density,
               .term = turn_sequence_term,
               .list = "positions",
               .most_parts = kMostPlaces - 1,
               .fixes_terminals = true}};
    case SchemeType::turn_sequence:
      return {{.name = "turn-sequence",
               .cut_density = turn_sequence_density,
               .term = turn_sequence_term,
               .list = "turns",
               .most_parts = kMostPartsOfScheme,
               .amounts = Amounts::chances,
               .fixes_terminals = true}};
    case SchemeType::formula:
      return {{.name = "formula",
               .cut_density = term_density,
               .term = formula_term,
               .most_parts = 16,
               .takes_formula = true}};
  }
  return std::nullopt;
}

static_assert(!row_of(static_cast<SchemeType>(kConfigSchemeTypes.size())), "kConfigSchemeTypes must have every type");

constexpr auto kTraits = [] {
  std::array<SchemeTraits, kConfigSchemeTypes.size()> rows = {};
  for (std::size_t i = 0; i < rows.size(); ++i) rows[i] = row_of(kConfigSchemeTypes[i]).value();
  return rows;
}();

}  // namespace

const SchemeTraits& traits_of(SchemeType type) { return kTraits.at(static_cast<std::size_t>(type)); }

void fail_on_unknown(SchemeType type) {
  throw InputError("there is no scheme type number " + std::to_string(static_cast<int>(type)));
}

std::string name_of(SchemeType type) { return traits_of(type).name; }

Exact Scheme::complete() {
  const SchemeTraits& own = traits();
  if (own.takes_formula != (formula != nullptr) || (formula && formula->curve_names.size() != parts.size()))
    throw InputError("a formula scheme, and no other, needs a formula and a density for each of its curves");
  if (parts.size() > std::max<std::size_t>(own.most_parts, 1)) {
    throw InputError(own.list == nullptr ? name_of(type) + " takes no list of densities"
                                         : "more than the limit of " + std::to_string(own.most_parts) + " " + own.list);
  }
  if (!formula && (own.list == nullptr || parts.empty())) parts = {{1, density}};
  Exact shares;
  for (std::size_t index = 0; index < parts.size(); ++index) {
    Part& part = parts[index];
    if (part.density.exponent() && !own.takes_power)
      throw EntryError(index, "only single-threshold takes a power density");
    if (!own.states_places()) part.place = own.fixes_terminals ? index : 0;
    if (own.amounts == Amounts::chances) {
      if (part.amount.sign() < 0 || part.amount > 1) throw EntryError(index, "the chance must be from 0 to 1");
      if (part.place >= kMostPlaces) throw EntryError(index, "the place is past the limit of 16");
    } else if (own.amounts == Amounts::shares) {
      if (part.amount.sign() < 0) throw EntryError(index, "the share is negative");
      shares += part.amount;
    } else if (own.amounts == Amounts::none || index + 1 == parts.size()) {
      part.amount = 1;
    } else if (part.amount.sign() <= 0 || part.amount > kLongestStage) {
      throw EntryError(index, "the length must be above 0, and at most the limit of 1,000,000");
    }
  }
  if (own.most_parts == 0) *this = {type, weight, {}};
  if (own.amounts == Amounts::shares) require_close_mass("the sum of the shares is", shares, 1);
  std::erase_if(parts, [](const Part& part) { return part.amount.is_zero(); });
  if (own.states_places() && parts.empty()) throw InputError("every turn has the chance 0");
  if (own.amounts != Amounts::shares) return 1;
  for (Part& part : parts) part.amount /= shares;
  return shares;
}

// The last place takes what is left. Any other needs a sure turn, or its terminal might not get its own vertex.
void Scheme::require_places_fit(Terminals terminals) const {
  if (!traits().fixes_terminals) return;
  const auto k = static_cast<std::size_t>(terminals.count());
  const std::string but = ", but the number of terminals is " + terminals.text();
  if (!traits().states_places() && k != parts.size() + 1)
    throw InputError("this scheme's positions are for " + std::to_string(parts.size() + 1) + " terminals" + but);
  if (terminals.is_any() || k > kMostPlaces) throw InputError("a turn sequence is for 2 to 16 terminals" + but);
  std::vector<bool> has_sure_turn(k);
  for (const Part& part : parts) {
    if (part.place >= k) throw InputError("a turn belongs to place " + std::to_string(part.place + 1) + but);
    if (part.amount == 1) has_sure_turn[part.place] = true;
  }
  for (std::size_t place = 0; place + 1 < k; ++place) {
    if (has_sure_turn[place]) continue;
    throw InputError("place " + std::to_string(place + 1) + " has no turn with the chance 1; for " + terminals.text() +
                     " terminals, each place but the last needs one");
  }
}

}  // namespace cutdensity
