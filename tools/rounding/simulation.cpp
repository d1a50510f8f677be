#include "tools/rounding/simulation.hpp"

#include "densities/cut_density.hpp"
#include "tools/rounding/rounder.hpp"

namespace cutdensity {

EdgePoint ShortEdge::point_at(const Exact& share) const {
  EdgePoint point = start;
  point.at[0] += share * length;
  point.at[1] -= share * length;
  return point;
}

ShortEdge edge_through(const EdgePoint& point, const std::vector<Exact>& knots) {
  point.validate();
  const Exact& u1 = point.at[0];
  const Exact& u2 = point.at[1];
  if ((u1 + u2).is_zero()) throw InputError("no edge of type (1,2) passes through a point with u1 = u2 = 0");
  std::vector<Exact> obstacles = knots;
  obstacles.insert(obstacles.end(), point.at.begin() + 2, point.at.end());
  obstacles.insert(obstacles.end(), {point.rest_coordinate(), (u1 + u2) / 2});

  Exact forward = std::min(Exact(1, 100), u2);
  Exact back = std::min(Exact(1, 100), u1);
  const Exact most_forward = forward;
  const Exact most_back = back;
  for (const Exact& obstacle : obstacles) {
    for (const Exact& distance : {obstacle - u1, u2 - obstacle}) {
      if (distance.sign() > 0) forward = std::min(forward, distance);
      if (distance.sign() < 0 || (distance.is_zero() && !u2.is_zero())) back = std::min(back, -distance);
    }
  }
  if (forward + back < Exact(1, 1000)) {
    forward = std::min(most_forward, Exact(1, 1000));
    back = std::min(most_back, Exact(1, 1000));
  }
  return {ShortEdge{point, back}.point_at(-1), forward + back};
}

EdgePoint with_fixed_terminals(EdgePoint point) {
  constexpr std::int64_t kStandInForAny = 64;
  if (point.terminals.is_any()) point.terminals = Terminals(std::ssize(point.at) + kStandInForAny);
  return point;
}

double mean_along(const Mixture& mixture, const ShortEdge& edge) {
  constexpr std::int64_t kPoints = 16;
  double sum = 0;
  for (std::int64_t i = 0; i < kPoints; ++i)
    sum += cut_density(mixture, edge.point_at(Exact(2 * i + 1, 2 * kPoints))).lower.approximate();
  return sum / kPoints;
}

std::vector<double> ends_of(const ShortEdge& edge) {
  const Terminals terminals = edge.start.terminals;
  if (terminals.is_any() || terminals.count() > kMostSimulatedTerminals)
    throw InputError("a simulation takes at most 10,000 terminals");
  std::vector<double> ends;
  for (const EdgePoint& point : {edge.start, edge.point_at(1)}) {
    for (const Exact& u : point.at) ends.push_back(u.approximate());
    ends.insert(ends.end(), static_cast<std::size_t>(point.rest_count()), point.rest_coordinate().approximate());
  }
  return ends;
}

Estimate estimate_from(std::int64_t cuts, std::int64_t samples, double length) {
  constexpr double kZ = 2.5758293035489;  // The normal distribution's 99.5% point.
  const auto n = static_cast<double>(samples);
  const auto hits = static_cast<double>(cuts);
  const double centre = (hits + kZ * kZ / 2) / (n + kZ * kZ);
  const double radius = kZ * std::sqrt(hits * (n - hits) / n + kZ * kZ / 4) / (n + kZ * kZ);
  return {samples, cuts, hits / n / length, cuts == 0 ? 0 : (centre - radius) / length, (centre + radius) / length};
}

Estimate simulate(const Mixture& mixture, const ShortEdge& edge, std::int64_t samples, std::uint64_t seed,
                  const Control& control) {
  if (samples < 1) throw InputError("a simulation needs at least one sample");
  const Embedding ends = {static_cast<std::size_t>(edge.start.terminals.count()), ends_of(edge)};

  constexpr std::int64_t kChunk = 4096;
  const Rounder rounder(mixture);
  const auto chunks = static_cast<std::size_t>((samples + kChunk - 1) / kChunk);
  std::atomic<std::int64_t> cuts = 0;
  parallel_for(chunks, control, [&](std::size_t chunk, std::size_t worker) {
    control.throw_if_stopped();
    if (worker == 0) control.report(std::to_string(100 * chunk / chunks) + "% of the samples drawn");
    Random random(seed, chunk);
    for (std::int64_t left = std::min(kChunk, samples - static_cast<std::int64_t>(chunk) * kChunk); left > 0; --left) {
      const Labels labels = rounder.round(ends, random, control);
      if (labels[0] != labels[1]) ++cuts;
    }
  });

  return estimate_from(cuts, samples, edge.length.approximate());
}

}  // namespace cutdensity
