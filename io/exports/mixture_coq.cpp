#include "io/exports/mixture_coq.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>
#include <span>

#include "io/exports/mixture_table.hpp"
#include "verifier/steering/plans.hpp"

namespace cutdensity {
namespace {

constexpr std::int64_t kMostCoqOthers = 32;  // Coordinates above alpha.
constexpr std::int64_t kFewestCoqCells = 8;  // Coq expands the density on whole cells.

std::string coq_number(const Exact& x) {
  if (x.radicand() != 0)
    throw InputError("the formal proof takes rational numbers only, and " + x.text() + " is not one");
  std::string text = x.canonical();
  const std::size_t slash = text.find('/');
  return slash == std::string::npos ? text : text.replace(slash, 1, "#");
}

std::string coq_list(const std::vector<std::string>& items, const char* between = "; ") {
  return fmt::format("[{}]", fmt::join(items, between));
}

std::string coq_polynomial(const Polynomial& p) {
  std::vector<std::string> items;
  constexpr std::size_t kShortBits = 16;
  constexpr std::size_t kMachineBits = 62;
  for (const Exact& c : p.coefficients()) {
    std::string& text = items.emplace_back(coq_number(c));
    const std::size_t bar = text.find('#');
    if (bar != std::string::npos && c.bits() > kShortBits && c.bits() <= kMachineBits)
      text = fmt::format(fmt::runtime(c.sign() < 0 ? "over ({}) {}" : "over {} {}"), text.substr(0, bar),
                         text.substr(bar + 1));
  }
  return coq_list(items);
}

void require_covered(const Config& config) {
  if (enumerable_or_any(config.terminals) != config.terminals) {
    throw InputError("the formal proof is for up to 10 or for any number of terminals, and this config is for " +
                     config.terminals.text());
  }
  config.mixture.require_finishes(config.terminals);
  if (!config.claim) throw InputError("the formal proof needs a claim; give --claim X");
  if (config.claim->radicand() != 0) throw InputError("the formal proof needs a rational claim; give --claim X");
  for (const Scheme& scheme : config.mixture.schemes()) {
    for (std::size_t i = 0; i < scheme.parts.size(); ++i) {
      const std::vector<Piece>& pieces = scheme.parts[i].density.pieces();
      const std::string label = part_label(scheme, i);
      const std::string what = "a density of " + name_of(scheme.type) + (label.empty() ? "" : " (" + label + ")");
      if (pieces.empty())
        throw InputError("the formal proof takes polynomial pieces only, and " + what + " is a power");
      if (!config.terminals.is_any()) continue;
      const Piece& first = pieces.front();
      if (scheme.traits().merges_rest && (first.polynomial.size() > 1 || first.to < Exact(1, kMostCoqOthers))) {
        throw InputError(
            fmt::format("the formal proof needs {} to be constant on [0, 1/{}] at least", what, kMostCoqOthers));
      }
      if (scheme.traits().repeats && i + 1 == scheme.parts.size() && first.polynomial.is_zero())
        throw InputError("the formal proof needs " + what + " to be positive at 0");
    }
  }
}

/// Whether F(u) is at least (for the sign 1) or at most (for -1) the ratio times u.
bool keeps_side(const ThresholdDensity& density, const Exact& ratio, int sign) {
  for (std::size_t i = 0; i < density.pieces().size(); ++i) {
    const Piece& piece = density.pieces()[i];
    if (find_negative(Exact(sign) * (density.distribution_on(i) - Polynomial{0, ratio}), piece.from, piece.to))
      return false;
  }
  return true;
}

/// Short numbers a little below and above F(u)/u. The margin lets Coq check them by halving.
std::array<Exact, 2> ratio_range(const ThresholdDensity& density) {
  constexpr int kMostSteps = 120;
  const auto step = [](const Exact& x, const Exact& factor) {
    return Exact::from_double(static_cast<float>((x * factor).approximate()));
  };
  const Exact factor(9, 8);
  Exact most = 1;
  while (!keeps_side(density, most, -1)) most = step(most, most < 100 ? factor : 2);
  Exact least = 1;
  for (int steps = 0; !keeps_side(density, least, 1); ++steps) least = steps < kMostSteps ? step(least, 1 / factor) : 0;
  return {least * Exact(63, 64), most * Exact(65, 64)};
}

/// The least that F adds up to over the coordinates of a point, or a little less.
Exact least_sum(const ThresholdDensity& density, Terminals terminals) {
  const Exact low = ratio_range(density)[0];
  return terminals.is_any() ? low : std::max(low, density.distribution(Exact(1, terminals.count())));
}

/// Coq expands e^(-y) on each cell, where y is a stage's F times at most this length.
struct Exponent {
  const ThresholdDensity& density;
  Exact length;

  /// Whether that series would be very long, or have large terms that cancel.
  [[nodiscard]] bool is_steep(const Exact& from, const Exact& to) const {
    constexpr int kMostRise = 128;
    constexpr int kMostGrowth = 4;
    constexpr int kMostBend = 8;
    const auto y = [&](const Exact& u) { return length * density.distribution(u); };
    return y(to) - kMostGrowth * y(from) > kMostRise || y(to) - 2 * y((from + to) / 2) > kMostBend;
  }
};

/// The mixture's knots, and more where its cells are wide or steep.
std::vector<Exact> narrow_cells(const Mixture& mixture, Terminals terminals) {
  constexpr int kLastMass = 12;  // When a last stage has had this much, it has all but ended.
  std::vector<Exponent> exponents;
  for (const Scheme& scheme : mixture.schemes()) {
    for (const Part& part : scheme.traits().repeats ? std::span(scheme.parts) : std::span<const Part>()) {
      const bool is_last = &part == &scheme.parts.back();
      exponents.push_back({part.density, is_last
                                             ? kLastMass / std::max(least_sum(part.density, terminals), Exact(1, 1000))
                                             : part.amount});
    }
  }
  const Exact narrowest(1, 1'000'000);
  std::vector<Exact> finer = {0};
  for (const Exact& knot : mixture.knots()) {
    while (finer.back() < knot) {
      const Exact from = finer.back();
      Exact width = (knot - from) / ((knot - from) * kFewestCoqCells).round(1, Rounding::up);
      const auto is_steep = [&](const Exponent& y) { return y.is_steep(from, from + width); };
      while (width > narrowest && std::any_of(exponents.begin(), exponents.end(), is_steep)) width /= 2;
      finer.push_back(from + width);
    }
  }
  return finer;
}

class CoqWriter {
 public:
  CoqWriter(const Mixture& mixture, Terminals terminals)
      : knots_(narrow_cells(mixture, terminals)), terminals_(terminals) {}

  std::string scheme(const Scheme& scheme) {
    std::vector<std::string> curves;
    if (scheme.parts.empty())  // Clocks are uniform Kleinberg-Tardos.
      curves.push_back(define({1, ThresholdDensity()}, /*is_stage=*/true));
    for (const Part& part : scheme.parts) {
      const std::string name = define(part, /*is_stage=*/scheme.traits().repeats);
      curves.push_back(scheme.traits().fixes_terminals ? fmt::format("({}%nat, {})", part.place, name) : name);
    }
    switch (scheme.type) {
      case SchemeType::single_threshold:
        return "Single " + curves[0];
      case SchemeType::descending_thresholds:
        return "Descending " + curves[0];
      case SchemeType::independent_thresholds:
      case SchemeType::ranked_thresholds:
        return "Ranked " + coq_list(curves);
      case SchemeType::exponential_clocks:
      case SchemeType::kleinberg_tardos:
      case SchemeType::staged_kleinberg_tardos:
        return "Staged " + coq_list({curves.begin(), curves.end() - 1}) + " " + curves.back();
      case SchemeType::positional_thresholds:
      case SchemeType::turn_sequence:
        return "Turns " + coq_list(curves);
      case SchemeType::formula:
        break;
    }
    throw InputError("the formal proof does not cover " + name_of(scheme.type));
  }

  /// It holds the hints for the curves that were written before.
  [[nodiscard]] std::string grid(const Exact& alpha) const {
    std::vector<std::string> cells;
    for (std::size_t i = 0; i + 1 < knots_.size(); ++i)
      cells.push_back(fmt::format("Build_cell {} ({}) ({})", i, coq_number(knots_[i]), coq_number(knots_[i + 1])));
    return fmt::format("Build_grid {}\n  {}\n  ({})\n  {}",
                       terminals_.is_any() ? "None" : "(Some " + terminals_.text() + "%nat)", coq_list(cells, ";\n   "),
                       coq_number(alpha), coq_list({squares_.begin(), squares_.end()}, ";\n   "));
  }

  /// A definition for each curve.
  [[nodiscard]] const std::string& curves() const { return curves_; }

 private:
  /// For a fixed number of terminals any slope will do. That of the chord to 1/k keeps Coq's series flat.
  [[nodiscard]] Exact slope_of(const Part& part) const {
    if (terminals_.is_any()) return part.amount * part.density.value(0, Side::right);
    return part.amount * part.density.distribution(Exact(1, terminals_.count())) * terminals_.count();
  }

  /// The slope of a stage, and the least and the most that its mass can be.
  [[nodiscard]] std::array<Exact, 3> stage_numbers(const Part& part) const {
    constexpr int kSteepest = 4;  // The exponential of a larger slope would have to cancel.
    const auto [low, high] = ratio_range(part.density);
    const Exact slope = slope_of(part);
    const Exact least = part.amount * low;
    if (terminals_.is_any()) return {slope, least, part.amount * high};
    return {std::max(least, std::min<Exact>(slope, kSteepest)), part.amount * least_sum(part.density, terminals_),
            part.amount * high};
  }

  std::string define(const Part& part, bool is_stage) {
    std::vector<std::string> pieces;
    for (std::size_t i = 0; i + 1 < knots_.size(); ++i) {
      const Polynomial height =
          part.amount * part.density.distribution_on(part.density.piece_at(knots_[i], Side::right));
      pieces.push_back(coq_polynomial(height));
      const auto [root, rest] = split_square(height.derivative());
      if (root.size() > 1) squares_.insert(fmt::format("({}, {})", coq_polynomial(root), coq_polynomial(rest)));
    }
    const auto [slope, least, most] = is_stage ? stage_numbers(part) : std::array<Exact, 3>{slope_of(part)};
    std::string text = fmt::format("Build_curve ({})\n  {}", coq_number(slope), coq_list(pieces, ";\n   "));
    if (is_stage) text = fmt::format("Build_stage ({})\n  ({}) ({})", text, coq_number(least), coq_number(most));
    std::string name = fmt::format("curve_{}", ++count_);
    curves_ += fmt::format("Definition {} := {}.\n", name, text);
    return name;
  }

  std::vector<Exact> knots_;
  Terminals terminals_;
  std::set<std::string> squares_;
  std::string curves_;
  std::size_t count_ = 0;
};

}  // namespace

std::string mixture_coq(const Config& config) {
  if (config.mixture.has_formula())
    throw InputError(
        "the formal proof goes from each scheme's algorithm to the ratio, and a formula scheme has no algorithm");
  require_covered(config);
  CoqWriter writer(config.mixture, config.terminals);
  std::vector<std::string> schemes;
  for (const Scheme& scheme : config.mixture.schemes())
    schemes.push_back(fmt::format("({}, {})", coq_number(scheme.weight), writer.scheme(scheme)));
  return fmt::format(
      "From Coq Require Import Sint63.\nFrom CutDensity Require Export Literals.\nLocal Open Scope "
      "Q_scope.\n\n{}\nDefinition the_grid : grid := {}.\n\n"
      "Definition the_mixture : mixture :=\n  {}.\n\nDefinition the_ratio : Q := {}.\n",
      writer.curves(), writer.grid(config.terminals.is_any() ? linear_range(config.mixture) : 0),
      coq_list(schemes, ";\n   "), coq_number(config.claim.value_or(0)));
}

}  // namespace cutdensity
