// The formulas are those of densities/, with which the tests compare them.

#include "tools/sampling/float_density.hpp"

#include <bit>
#include <numeric>

#include "tools/sampling/float_formula.hpp"
#include "verifier/steering/gauss_rule.hpp"

namespace cutdensity {
namespace {

using FloatParts = std::span<const FloatPart>;

double clocks_value(FloatParts /*parts*/, const FloatPoint& point) { return 2 - point.at[0] - point.at[1]; }

double single_value(FloatParts parts, const FloatPoint& point) {
  double total = 0;
  for (std::size_t end = 0; end < 2; ++end) {
    const double own = point.at[end];
    const auto reaches = [&](double other) { return other > own || (end == 1 && other == own && own > 0); };
    double rivals = reaches(point.rest_coordinate()) ? point.rest_count : 0;
    for (std::size_t l = 0; l < point.at.size(); ++l)
      rivals += l != end && (reaches(point.at[l]) || (l == 0 && point.at[0] == own)) ? 1 : 0;
    total += parts[0].at_end(point, end) * (rivals == 0 ? 1 - point.last_chance() : 1 / (1 + rivals));
  }
  return total;
}

double descending_value(FloatParts parts, const FloatPoint& point) {
  const double rest = parts[0].distribution(point.rest_coordinate());
  double total = 0;
  for (std::size_t end = 0; end < 2; ++end) {
    const double own = parts[0].distribution(point.at[end]);
    double uncaptured = std::pow(1 - std::max(rest - own, 0.0), point.rest_count);
    double comes_last = point.terminals == 0 ? 0 : std::pow(1 - std::max(rest, own), point.rest_count);
    for (std::size_t l = 0; l < point.at.size(); ++l) {
      if (l == end) continue;
      const double other = parts[0].distribution(point.at[l]);
      uncaptured *= 1 - std::max(other - own, 0.0);
      comes_last *= 1 - std::max(other, own);
    }
    total += parts[0].at_end(point, end) * (uncaptured - comes_last);
  }
  return total;
}

/// The integral over [0, 1] of a function that falls about as e^(-rate t) does. The panels halve toward 0.
template <class Function>
double integrate_falling(const Function& function, double rate) {
  constexpr double kRateOfPanel = 6;  // The rule is then good to about 1e-14.
  static const Quadrature rule = gauss_rule(12);
  double total = 0;
  for (double to = 1; to > 0;) {
    const double from = rate * to > kRateOfPanel ? to / 2 : 0;
    for (std::size_t j = 0; j < rule.nodes.size(); ++j)
      total += (to - from) * rule.weights[j] * function(from + (to - from) * rule.nodes[j]);
    to = from;
  }
  return total;
}

double ranked_value(FloatParts parts, const FloatPoint& point) {
  const std::size_t count = point.at.size();
  std::vector<double> earlier(count);
  std::vector<double> own(count);
  double earlier_rest = 0;
  double own_rest = 0;
  const auto splits = [&](const std::array<double, 2>& rates, double t) {
    const auto spared = [&](std::size_t l) { return 1 - earlier[l] - t * own[l]; };
    double chance = rates[0] * spared(1) + rates[1] * spared(0);
    for (std::size_t l = 2; l < count; ++l) chance *= spared(l);
    const double rest = earlier_rest + t * own_rest;
    if (rest == 0) return chance;
    return chance * std::exp(point.terminals == 0
                                 ? -rest
                                 : point.rest_count * std::log1p(-std::min(1.0, rest / point.rest_count)));
  };
  double total = 0;
  std::array<double, 2> all_rates = {};
  for (const FloatPart& rank : parts) {
    for (std::size_t l = 0; l < count; ++l) own[l] = rank.distribution(point.at[l]);
    own_rest = rank.over_rest(point);
    const std::array<double, 2> rates = {rank.at_end(point, 0), rank.at_end(point, 1)};
    total += integrate_falling([&](double t) { return splits(rates, t); },
                               std::accumulate(own.begin(), own.end(), own_rest));
    for (std::size_t l = 0; l < count; ++l) earlier[l] += own[l];
    earlier_rest += own_rest;
    all_rates = {all_rates[0] + rates[0], all_rates[1] + rates[1]};
  }
  return total - point.last_chance() * splits(all_rates, 0);
}

double staged_value(FloatParts parts, const FloatPoint& point) {
  double total = 0;
  double still_free = 1;
  std::array<double, 2> earlier_rates = {};
  for (const FloatPart& stage : parts) {
    double sum = stage.over_rest(point);
    for (const double u : point.at) sum += stage.distribution(u);
    double a = 0;
    double b = 0;
    for (std::size_t end = 0; end < 2; ++end) {
      const double others = sum - stage.distribution(point.at[end]);
      a += others * earlier_rates[end];
      b += others * stage.at_end(point, end);
      earlier_rates[end] += stage.at_end(point, end);
    }
    if (&stage == &parts.back()) return sum > 0 ? total + still_free * (a + b / sum) / sum : kInfinity;
    total += still_free * integrate_falling([&](double t) { return (a + b * t) * std::exp(-t * sum); }, sum);
    still_free *= std::exp(-sum);
  }
  return total;
}

/// The chance that the other end and the other terminals, seated at random, take nothing from these places. Each has
/// its Q at every coordinate.
double idle_chance(const std::vector<const std::vector<double>*>& places, std::size_t end, std::size_t k) {
  std::vector<double> filled(std::size_t{1} << places.size());  // The ways to fill each set of them.
  filled[0] = 1;
  for (std::size_t l = 0; l < k; ++l) {
    for (std::size_t set = filled.size(); l != end && set-- > 1;) {
      for (std::size_t b = 0; b < places.size(); ++b) {
        if ((set >> b) % 2 == 1) filled[set] += filled[set ^ (std::size_t{1} << b)] * (*places[b])[l];
      }
    }
  }
  for (std::size_t b = 0; b < places.size(); ++b) filled.back() /= static_cast<double>(k - 1 - b);
  return filled.back();
}

double turns_value(FloatParts parts, const FloatPoint& point) {
  const auto k = static_cast<std::size_t>(point.terminals);
  std::vector<std::vector<double>> spares(k);  // Empty until a place's first turn.
  std::vector<std::array<double, 2>> rates(k);
  double total = 0;
  const auto add_gain = [&](std::size_t own, std::size_t end, double gain) {
    std::vector<const std::vector<double>*> others;
    for (std::size_t place = 0; place < k && gain != 0; ++place) {
      if (place != own && !spares[place].empty()) others.push_back(&spares[place]);
    }
    total += gain * idle_chance(others, end, k);
  };
  for (const FloatPart& turn : parts) {
    std::vector<double>& own = spares[turn.place];
    own.resize(k, 1);
    for (std::size_t l = 0; l < k; ++l) {
      const double takes = turn.distribution(l < point.at.size() ? point.at[l] : point.rest_coordinate());
      if (l < 2) {
        const double gain = turn.at_end(point, l) * own[l] - takes * rates[turn.place][l];
        rates[turn.place][l] += gain;
        add_gain(turn.place, l, gain);
      }
      own[l] *= 1 - takes;
    }
  }
  for (std::size_t end = 0; end < 2; ++end) add_gain(k - 1, end, -rates.back()[end]);
  return total * point.last_chance();
}

using FloatFormula = std::function<double(FloatParts, const FloatPoint&)>;

FloatFormula float_formula_of(const Scheme& scheme, Terminals terminals) {
  switch (scheme.type) {
    case SchemeType::exponential_clocks:
      return clocks_value;
    case SchemeType::single_threshold:
      return single_value;
    case SchemeType::descending_thresholds:
      return descending_value;
    case SchemeType::independent_thresholds:
    case SchemeType::ranked_thresholds:
      return ranked_value;
    case SchemeType::kleinberg_tardos:
    case SchemeType::staged_kleinberg_tardos:
      return staged_value;
    case SchemeType::positional_thresholds:
    case SchemeType::turn_sequence:
      return turns_value;
    case SchemeType::formula:
      return [program = float_program(scheme, terminals)](FloatParts parts, const FloatPoint& point) {
        return formula_value(*program, parts, point);
      };
  }
  fail_on_unknown(scheme.type);
}

FloatPoint checked_point(std::span<const double> at, Terminals terminals, std::size_t row) {
  constexpr double kMiss = 1e-6;
  const auto k = static_cast<double>(terminals.count());
  const FloatPoint point = {at, 1 - std::accumulate(at.begin(), at.end(), 0.0),
                            k == 0 ? 0 : k - static_cast<double>(at.size()), k};
  const auto fail = [row](const std::string& cause) { throw InputError("row " + std::to_string(row) + ": " + cause); };
  if (!std::all_of(at.begin(), at.end(), [](double u) { return u >= 0; }))
    fail("a coordinate is negative, or no number");
  if (point.rest < -kMiss) fail("the coordinates sum to more than 1");
  if (k != 0 && point.rest_count == 0 && point.rest > kMiss)
    fail("the coordinates sum to less than 1; to spread the rest, give more terminals than coordinates, or any");
  return {at, std::max(0.0, point.rest), point.rest_count, k};
}

}  // namespace

std::vector<double> float_densities(const Mixture& mixture, Terminals terminals, std::span<const double> points,
                                    std::size_t coordinates, const Control& control) {
  constexpr std::size_t kChunk = 256;
  std::vector<Exact> corner(coordinates);  // It has the same checks of the number of coordinates.
  if (!corner.empty()) corner[0] = 1;
  EdgePoint{corner, terminals}.validate();
  mixture.require_finishes(terminals);
  std::vector<double> values(points.size() / coordinates);
  for (const Scheme& scheme : mixture.schemes()) {
    const std::vector<FloatPart> parts(scheme.parts.begin(), scheme.parts.end());
    const FloatFormula formula = float_formula_of(scheme, terminals);
    const double weight = scheme.weight.approximate();
    parallel_for((values.size() + kChunk - 1) / kChunk, control, [&](std::size_t chunk, std::size_t) {
      for (std::size_t row = chunk * kChunk; row < std::min(values.size(), (chunk + 1) * kChunk); ++row) {
        if (row % 16 == 0) control.throw_if_stopped();
        values[row] +=
            weight * formula(parts, checked_point(points.subspan(row * coordinates, coordinates), terminals, row));
      }
    });
  }
  return values;
}

}  // namespace cutdensity
