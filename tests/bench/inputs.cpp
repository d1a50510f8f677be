#include "tests/bench/inputs.hpp"

#include <fmt/format.h>

#include <set>

#include "base/text/files.hpp"
#include "io/output_file.hpp"
#include "tools/common/random.hpp"

namespace cutdensity::bench {
namespace {

std::string case_path(const std::string& name) { return CUTDENSITY_SOURCE_DIR "/tests/cases/" + name + ".json"; }

std::string written(const std::string& name, const std::string& text) {
  write_file(name, text);
  return name;
}

/// Each piece is scaled by up to 1e-5, and every other part of it by 1e-6 more.
ThresholdDensity roughened(const ThresholdDensity& density, std::int64_t parts, Random& random) {
  std::vector<Piece> pieces;
  for (const Piece& piece : density.pieces()) {
    const Exact width = (piece.to - piece.from) / parts;
    const Polynomial scaled = (1 + Exact(random.below(1000)) / 100'000'000) * piece.polynomial;
    for (std::int64_t i = 0; i < parts; ++i)
      pieces.push_back({piece.from + width * i, piece.from + width * (i + 1), scaled});
    // A first piece stays whole, as its length sets the dimension.
    for (std::int64_t i = 1; i < parts && !piece.from.is_zero(); i += 2)
      pieces[pieces.size() - i].polynomial = Exact(1'000'001, 1'000'000) * scaled;
  }
  return ThresholdDensity::from_pieces(pieces, std::nullopt);
}

/// A polynomial of degree 1 to 3, or up to four steps between twentieths. It is positive at 0 if asked.
ThresholdDensity small_density(Random& random, bool starts_positive) {
  const auto height = [&](bool is_positive) { return Exact(random.below(9) + (is_positive ? 1 : 0)); };
  std::vector<Piece> pieces;
  if (random.below(2) == 0) {
    const std::size_t degree = 1 + random.below(3);
    Polynomial sum;
    for (std::size_t j = 0; j <= degree; ++j) {
      Polynomial term = {height(j == (starts_positive ? 0 : 1))};
      for (std::size_t i = 0; i < degree; ++i) term = term * (i < j ? Polynomial{0, 1} : Polynomial{1, -1});
      sum = sum + term;
    }
    pieces.push_back({0, 1, sum});
  } else {
    std::set<Exact> knots = {1};
    for (std::size_t cuts = 1 + random.below(3); cuts > 0; --cuts) knots.insert(Exact(1 + random.below(19)) / 20);
    for (const Exact& to : knots)
      pieces.push_back(
          {pieces.empty() ? 0 : pieces.back().to, to, {height(pieces.size() == (starts_positive ? 0 : 1))}});
  }
  return ThresholdDensity::from_pieces(pieces, std::nullopt);
}

Scheme small_scheme(Random& random) {
  constexpr std::size_t kTypesForAnyK = 7;
  Scheme scheme = {kAllSchemeTypes.at(random.below(kTypesForAnyK)), 1 + random.below(9), {}};
  scheme.density = small_density(random, scheme.traits().repeats);
  if (scheme.traits().list != nullptr) {
    const Exact amount = Exact(1 + random.below(9)) / 10;
    scheme.parts = {{amount, small_density(random, /*starts_positive=*/false)}, {1 - amount, scheme.density}};
  }
  return scheme;
}

}  // namespace

std::string write_case(const std::string& name) {
  return written(name + ".json", read_file(case_path(name), kMaxConfigMib));
}

std::string write_grown(const std::string& name, std::int64_t copies, std::int64_t parts) {
  Random random(1);
  std::vector<Scheme> schemes;
  const Config config = load_config(case_path(name));
  for (const Scheme& scheme : config.mixture.schemes()) {
    for (std::int64_t copy = 0; copy < copies; ++copy)
      schemes.push_back({scheme.type, scheme.weight / copies, roughened(scheme.density, parts, random)});
  }
  return written(fmt::format("{}-schemes-x{}-knots-x{}.json", name, copies, parts),
                 config_text(Config(Mixture(std::move(schemes)))));
}

std::string write_small_mixture(std::uint64_t seed) {
  Random random(seed);
  std::vector<Scheme> schemes(1 + random.below(4));
  Exact total;
  for (Scheme& scheme : schemes) total += (scheme = small_scheme(random)).weight;
  for (Scheme& scheme : schemes) scheme.weight /= total;
  Config config{Mixture(std::move(schemes))};
  config.terminals = std::array{Terminals(11), Terminals(12), Terminals(20), Terminals(100), Terminals()}.at(seed % 5);
  return written(fmt::format("small-{}.json", seed), config_text(config));
}

std::string write_graph(std::size_t vertices) {
  constexpr std::size_t kTerminals = 10;
  Random random(1);
  std::string text;
  for (std::size_t vertex = kTerminals; vertex < vertices; ++vertex) {
    const std::size_t first = random.below(kTerminals);
    for (const std::size_t terminal : {first, (first + 1 + random.below(kTerminals - 1)) % kTerminals})
      text += fmt::format("{} {} {}\n", terminal, vertex, 20 + random.below(6));
  }
  const std::size_t others = vertices - kTerminals;
  for (std::size_t edges = 2 * others; edges < 4 * vertices; ++edges) {
    const std::size_t from = random.below(others);
    const std::size_t to = (from + 1 + random.below(others - 1)) % others;
    text += fmt::format("{} {} {}\n", kTerminals + from, kTerminals + to, 10 + random.below(3));
  }
  return written(fmt::format("graph-{}.txt", vertices), text);
}

std::string write_hub(std::size_t neighbours) {
  Random random(1);
  std::string text;
  for (std::size_t vertex = 0; vertex < neighbours; ++vertex)
    text += fmt::format("{0} {1} {2}\n{0} {3} {4}\n", vertex, neighbours, 5 + random.below(3),
                        (vertex + 1) % neighbours, 5 + random.below(3));
  return written(fmt::format("hub-{}.txt", neighbours), text);
}

}  // namespace cutdensity::bench
