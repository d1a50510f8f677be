#pragma once

#include <array>
#include <memory>
#include <string>
#include <tuple>
#include <vector>

#include "densities/threshold_density.hpp"

namespace cutdensity {

/// Each layer of the program has one table with a row for each type. A table is a `switch` without a default, so one
/// with a missing row does not compile. No other code asks for a scheme's type: it asks the table.
enum class SchemeType {
  exponential_clocks,
  single_threshold,
  descending_thresholds,
  independent_thresholds,
  kleinberg_tardos,
  staged_kleinberg_tardos,
  ranked_thresholds,
  positional_thresholds,
  turn_sequence,
  formula
};

template <std::size_t Count>
inline constexpr auto kFirstSchemeTypes = [] {
  std::array<SchemeType, Count> types = {};
  for (std::size_t i = 0; i < types.size(); ++i) types[i] = static_cast<SchemeType>(i);
  return types;
}();

/// The types that a config may name.
inline constexpr auto kConfigSchemeTypes = kFirstSchemeTypes<10>;
/// The built-in types: all but `formula`.
inline constexpr auto kAllSchemeTypes = kFirstSchemeTypes<9>;
/// The published types: those that take at most one density.
inline constexpr std::array<SchemeType, 5> kSchemeTypes = {
    SchemeType::exponential_clocks, SchemeType::single_threshold, SchemeType::descending_thresholds,
    SchemeType::independent_thresholds, SchemeType::kleinberg_tardos};

/// The type's name in a config.
std::string name_of(SchemeType type);

/// A stage with its length, a rank with its share, a turn with its chance, or a position.
struct Part {
  Exact amount;  ///< Taken as 1 for a last stage and for a position.
  ThresholdDensity density;
  std::size_t place = 0;  ///< Whose turn it is, counted from 0. A position is a sure turn, and has its own index here.

  /// `auto [amount, density] = part` leaves the place out.
  template <std::size_t Index>
  [[nodiscard]] auto& get() {
    return std::get<Index>(std::tie(amount, density));
  }
  template <std::size_t Index>
  [[nodiscard]] const auto& get() const {
    return std::get<Index>(std::tie(amount, density));
  }
};

inline constexpr std::size_t kMostPartsOfScheme = 64;
inline constexpr std::size_t kMostPlaces = 16;

/// What the amounts of a scheme's parts mean.
enum class Amounts {
  none,
  lengths,  ///< Each but the last is positive, and at most kLongestStage.
  shares,   ///< They sum to 1.
  chances   ///< Each is at most 1, and each part names its place.
};

inline constexpr std::int64_t kLongestStage = 1'000'000;

/// What a type is in Sharma and Vondrak's algorithms, for which the grid and the exact method have their cases.
enum class PaperRole {
  none,
  clocks,
  clocks_if_uniform,  ///< With uniform thresholds S is 1, so Kleinberg-Tardos rounding has the clocks' density.
  single_threshold,
  descending_thresholds,
  independent_thresholds
};

struct Scheme;
struct EdgePoint;
struct Formula;
class Term;
class Terminals;

/// What the rest of the program may ask about a type.
struct SchemeTraits {
  const char* name;
  /// The closed form at weight 1, for a scheme of a Mixture and a valid point.
  Enclosure (*cut_density)(const Scheme&, const EdgePoint&);
  /// The same as a term, for the counting method.
  Term (*term)(const Scheme&, Terminals);
  const char* list = nullptr;  ///< The key of its parts in a config, if it has a list of them.
  std::size_t most_parts = 1;  ///< 0 if it draws no threshold.
  Amounts amounts = Amounts::none;
  bool takes_power = false;      ///< Its cut density needs f alone, so f may be any power of u.
  bool merges_rest = false;      ///< Small coordinates count, and merge into one number where each F is linear.
  bool repeats = false;          ///< It draws from its last density until all is assigned, so it may never finish.
  bool fixes_terminals = false;  ///< Its parts are the turns of places in a random order, so it depends on k.
  bool takes_formula = false;    ///< Its user states its cut density, and its parts are the curves of that formula.
  PaperRole paper_role = PaperRole::none;

  [[nodiscard]] bool is_single_threshold() const { return paper_role == PaperRole::single_threshold; }
  [[nodiscard]] bool states_places() const { return amounts == Amounts::chances; }
  /// The key of a part's amount in a config, if there is one.
  [[nodiscard]] const char* amount_key() const {
    constexpr std::array<const char*, 4> kKeys = {nullptr, "length", "share", "chance"};
    return kKeys.at(static_cast<std::size_t>(amounts));
  }
};

const SchemeTraits& traits_of(SchemeType type);

/// Ends a table. Throws InputError: the value was cast from a number that is no type.
[[noreturn]] void fail_on_unknown(SchemeType type);

struct Scheme {
  SchemeType type = SchemeType::exponential_clocks;
  Exact weight;
  ThresholdDensity density;  ///< Exponential clocks ignore it, and so does a scheme with a list of parts.
  /// The stages, ranks, positions or turns. In a Mixture it holds the densities of every type: one, or none for clocks.
  std::vector<Part> parts = {};
  std::shared_ptr<const Formula> formula = {};  ///< Only if the type takes one.

  [[nodiscard]] const SchemeTraits& traits() const { return traits_of(type); }
  /// Whether a config states this part's amount.
  [[nodiscard]] bool states_amount(std::size_t part) const {
    return traits().amounts != Amounts::none && (traits().amounts != Amounts::lengths || part + 1 < parts.size());
  }
  /// Fills `parts` and rescales the shares, as a Mixture does. Returns the sum of the shares as given, or 1.
  /// Throws EntryError for a bad part, and InputError for a bad list.
  Exact complete();
  /// For a complete scheme. Throws InputError if its places do not suit this number of terminals.
  void require_places_fit(Terminals terminals) const;
};

}  // namespace cutdensity

template <>
struct std::tuple_size<cutdensity::Part> : std::integral_constant<std::size_t, 2> {};
template <std::size_t Index>
struct std::tuple_element<Index, cutdensity::Part>
    : std::tuple_element<Index, std::pair<cutdensity::Exact, cutdensity::ThresholdDensity>> {};
