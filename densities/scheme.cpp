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
               .most_parts = 64,
               .amounts = Amounts::lengths,
               .merges_rest = true,
               .repeats = true,
               .paper_role = PaperRole::clocks_if_uniform}};
    case SchemeType::ranked_thresholds:
      return {{.name = "ranked-thresholds",
               .cut_density = ranked_thresholds_density,
               .term = ranked_thresholds_term,
               .list = "ranks",
               .most_parts = 64,
               .amounts = Amounts::shares,
               .merges_rest = true}};
    case SchemeType::positional_thresholds:
      return {{.name = "positional-thresholds",
               .cut_density = positional_thresholds_density,
               .term = positional_thresholds_term,
               .list = "positions",
               .most_parts = 15,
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
    if (own.amounts == Amounts::shares) {
      if (part.amount.sign() < 0) throw EntryError(index, "the share is negative");
      shares += part.amount;
    } else if (own.amounts == Amounts::none || index + 1 == parts.size()) {
      part.amount = 1;
    } else if (part.amount.sign() <= 0 || part.amount > kLongestStage) {
      throw EntryError(index, "the length must be above 0, and at most the limit of 1,000,000");
    }
  }
  if (own.most_parts == 0) *this = {type, weight, {}};
  if (own.amounts != Amounts::shares) return 1;
  require_close_mass("the sum of the shares is", shares, 1);
  std::erase_if(parts, [](const Part& part) { return part.amount.is_zero(); });
  for (Part& part : parts) part.amount /= shares;
  return shares;
}

}  // namespace cutdensity
