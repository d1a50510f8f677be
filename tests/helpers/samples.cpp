#include "tests/helpers/samples.hpp"

#include <set>

#include "densities/cut_density.hpp"
#include "io/reader/bundled.hpp"

namespace cutdensity {
namespace {

Mixture with_random_weights(std::vector<Scheme> schemes, Random& random) {
  Exact total;
  for (Scheme& scheme : schemes) total += scheme.weight *= random_share(random, 20);
  for (Scheme& scheme : schemes) scheme.weight /= total;
  return Mixture(std::move(schemes));
}

}  // namespace

std::string source_path(const std::string& path) { return std::string(CUTDENSITY_SOURCE_DIR) + "/" + path; }

Config sample(const std::string& name) {
  return load_config(find_bundled(name) != nullptr ? name : source_path("tests/cases/" + name + ".json"));
}

Verification verify_sample(const std::string& name, VerifyOptions options) {
  const Config config = sample(name);
  if (options.terminals.is_any()) options.terminals = config.terminals;
  return verify(config.mixture, options);
}

Mixture alone(SchemeType type, const ThresholdDensity& density) { return Mixture({{type, 1, density}}); }

bool holds(const Interval& interval, const Exact& x) {
  return (interval.lower() == -kInfinity || exactly(interval.lower()) <= x) &&
         (interval.upper() == kInfinity || x <= exactly(interval.upper()));
}

Exact random_share(Random& random, std::size_t steps) { return Exact(1 + random.below(steps - 1)) / steps; }

ThresholdDensity random_density(Random& random, std::size_t cuts, std::size_t degree, bool flat_start) {
  const Exact start = flat_start ? Exact(1, 3) : Exact();
  std::set<Exact> knots = {0, start, 1};
  for (std::size_t i = 0; i < cuts; ++i) knots.insert(start + (1 - start) * random_share(random, 97));
  std::vector<Piece> pieces;
  for (auto knot = knots.begin(); *knot != 1; ++knot) {
    const Exact& to = *std::next(knot);
    // Each factor is positive on the piece, and rises or falls at random.
    Polynomial p = {random_share(random, 20)};
    for (std::size_t j = 0; j < degree && to > start; ++j)
      p = p * Piece::linear(*knot, to, 2 * random_share(random, 7), 2 * random_share(random, 7)).polynomial;
    pieces.push_back({*knot, to, p});
  }
  return ThresholdDensity::from_pieces(pieces, std::nullopt);
}

Mixture random_paper_mixture(Random& random, std::size_t degree, bool independent) {
  const ThresholdDensity uniform = ThresholdDensity::uniform(0, Exact(3 + random.below(10)) / 12);
  const auto maybe = [&random] { return random.below(4) == 0 ? 0 : 1; };
  return with_random_weights({{SchemeType::exponential_clocks, maybe(), {}},
                              {SchemeType::single_threshold, 1, random_density(random, 2, degree)},
                              {SchemeType::single_threshold, maybe(), random_density(random, 1, 1)},
                              {SchemeType::descending_thresholds, maybe(), uniform},
                              {SchemeType::independent_thresholds, independent ? maybe() : 0, uniform}},
                             random);
}

Scheme random_scheme(Random& random, SchemeType type, bool flat_start, Terminals terminals) {
  const auto density = [&] { return random_density(random, 1, random.below(4), flat_start); };
  Scheme scheme = {type, 1, density()};
  const SchemeTraits& traits = scheme.traits();
  if (traits.list == nullptr) return scheme;
  const std::size_t sure = traits.fixes_terminals ? terminals.count() - 1 : 2 + random.below(2);
  const std::size_t count = sure + (traits.states_places() ? 1 + random.below(4) : 0);
  // The parts have one knot, so that the regions stay few.
  const Exact knot = Exact(2 + random.below(3)) / 6;
  Exact total;
  while (scheme.parts.size() < count) {
    const auto value = [&] { return random_share(random, 9); };
    const Exact start = scheme.parts.size() + 1 < count && random.below(3) == 0 ? Exact() : value();
    const std::vector<Piece> pieces = {Piece::linear(0, knot, start, flat_start ? start : value()),
                                       Piece::linear(knot, 1, value(), value())};
    scheme.parts.push_back({3 * value(), ThresholdDensity::from_pieces(pieces, std::nullopt)});
    total += scheme.parts.back().amount;
  }
  for (Part& part : scheme.parts) part.amount /= traits.amounts == Amounts::shares ? total : 1;
  if (!traits.states_places()) return scheme;
  for (std::size_t t = 0; t < count; ++t) {
    scheme.parts[t].place = t < sure ? t : random.below(sure + 1);
    scheme.parts[t].amount = t < sure ? 1 : Exact(1 + random.below(4)) / 4;
  }
  random.shuffle(scheme.parts);
  return scheme;
}

Mixture random_mixture(Random& random, bool flat_start, Terminals terminals) {
  std::vector<Scheme> schemes = {
      {SchemeType::single_threshold, 1, ThresholdDensity::power(1 + 2 * random_share(random, 101))}};
  for (const SchemeType type : kAllSchemeTypes) {
    if (!traits_of(type).fixes_terminals || (!terminals.is_any() && terminals.count() <= 10))
      schemes.push_back(random_scheme(random, type, flat_start, terminals));
  }
  return with_random_weights(std::move(schemes), random);
}

EdgePoint random_point(Random& random, std::size_t coordinates, Terminals terminals) {
  EdgePoint point = {{}, terminals};
  Exact total = terminals.count() == static_cast<std::int64_t>(coordinates) ? Exact() : random_share(random).pow(2);
  for (std::size_t l = 0; l < coordinates; ++l)
    total += point.at.emplace_back(random_share(random).pow(static_cast<std::int64_t>(1 + random.below(3))));
  for (Exact& u : point.at) u = (u / total).round(power_of_ten(22), Rounding::down);
  if (!terminals.is_any() && point.rest_count() == 0) point.at.back() += point.rest();
  return point;
}

Exact highest_sampled(const Mixture& mixture, Terminals terminals, Random& random, int points) {
  Exact highest;
  for (int i = 0; i < points; ++i) {
    const auto count = terminals.is_any() ? 2 + random.below(11) : static_cast<std::size_t>(terminals.count());
    const Terminals own = terminals.is_any() && i % 2 == 0 ? Terminals(static_cast<std::int64_t>(count)) : terminals;
    highest = std::max(highest, cut_density(mixture, random_point(random, count, own)).lower);
  }
  return highest;
}

}  // namespace cutdensity
