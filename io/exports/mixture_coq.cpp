#include "io/exports/mixture_coq.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "io/exports/mixture_table.hpp"
#include "verifier/steering/plans.hpp"

namespace cutdensity {
namespace {

constexpr std::int64_t kMostCoqOthers = 32;  // Coordinates above alpha.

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
  for (const Exact& c : p.coefficients()) items.push_back(coq_number(c));
  return coq_list(items);
}

void require_covered(const Config& config) {
  if (!config.terminals.is_any()) {
    throw InputError("the formal proof is for any number of terminals, and this config is for " +
                     config.terminals.text());
  }
  if (!config.claim) throw InputError("the formal proof needs a claim; give --claim X");
  if (config.claim->radicand() != 0) throw InputError("the formal proof needs a rational claim; give --claim X");
  for (const Scheme& scheme : config.mixture.schemes()) {
    for (std::size_t i = 0; i < scheme.parts.size(); ++i) {
      const std::vector<Piece>& pieces = scheme.parts[i].density.pieces();
      const std::string label = part_label(scheme, i);
      const std::string what = "a density of " + name_of(scheme.type) + (label.empty() ? "" : " (" + label + ")");
      if (pieces.empty())
        throw InputError("the formal proof takes polynomial pieces only, and " + what + " is a power");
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

class CoqWriter {
 public:
  explicit CoqWriter(const Mixture& mixture) : knots_(mixture.knots()) {}

  std::string scheme(const Scheme& scheme) {
    std::vector<std::string> curves;
    for (const Part& part : scheme.parts) curves.push_back(curve(part));
    if (curves.empty()) curves.push_back(curve({1, ThresholdDensity()}));  // Clocks are uniform Kleinberg-Tardos.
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
    return fmt::format("Build_grid\n  {}\n  ({})\n  {}", coq_list(cells, ";\n   "), coq_number(alpha),
                       coq_list({squares_.begin(), squares_.end()}, ";\n   "));
  }

  /// A definition for each curve.
  [[nodiscard]] const std::string& curves() const { return curves_; }

 private:
  std::string curve(const Part& part) {
    std::vector<std::string> pieces;
    for (std::size_t i = 0; i + 1 < knots_.size(); ++i) {
      const Polynomial height =
          part.amount * part.density.distribution_on(part.density.piece_at(knots_[i], Side::right));
      pieces.push_back(coq_polynomial(height));
      const auto [root, rest] = split_square(height.derivative());
      if (root.size() > 1) squares_.insert(fmt::format("({}, {})", coq_polynomial(root), coq_polynomial(rest)));
    }
    std::string name = fmt::format("curve_{}", ++count_);
    curves_ += fmt::format("Definition {} : curve := Build_curve ({})\n  {}.\n", name,
                           coq_number(part.amount * part.density.value(0, Side::right)), coq_list(pieces, ";\n   "));
    return name;
  }

  std::vector<Exact> knots_;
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
  CoqWriter writer(config.mixture);
  std::vector<std::string> schemes;
  for (const Scheme& scheme : config.mixture.schemes())
    schemes.push_back(fmt::format("({}, {})", coq_number(scheme.weight), writer.scheme(scheme)));
  return fmt::format(
      "From CutDensity Require Export Regions.\nLocal Open Scope Q_scope.\n\n{}\nDefinition the_grid : grid := {}.\n\n"
      "Definition the_mixture : mixture :=\n  {}.\n\nDefinition the_ratio : Q := {}.\n",
      writer.curves(), writer.grid(linear_range(config.mixture)), coq_list(schemes, ";\n   "),
      coq_number(config.claim.value_or(0)));
}

}  // namespace cutdensity
