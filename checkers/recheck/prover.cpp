#include "prover.hpp"

#include <atomic>

#include "search.hpp"

namespace recheck {
namespace {

constexpr std::size_t kMostCoordinates = 10;

Outcome prove_with(const Kept& kept, const Statement& statement, const std::function<bool()>& should_stop) {
  std::atomic<bool> has_ended = false;
  const std::function<bool()> stop = [&] { return has_ended || should_stop(); };
  const Cover cover(statement, kept, stop);
  std::vector<Outcome> outcomes(cover.regions.size(), {3, "stopped"});
#pragma omp parallel for schedule(dynamic)
  for (std::size_t i = 0; i < outcomes.size(); ++i) {
    try {
      if (!stop()) outcomes[i] = prove_region(cover, cover.regions[i], statement.claim);
    } catch (const OutOfReach& error) {
      outcomes[i] = {3, error.what()};
    } catch (const std::exception& error) {
      outcomes[i] = {4, error.what()};
    }
    if (outcomes[i].code == 1 || (outcomes[i].code == 3 && (statement.is_upper || kept.way == Kept::kLargest)))
      has_ended = true;
  }
  for (const int code : {4, 1, 3}) {
    const auto found =
        std::find_if(outcomes.begin(), outcomes.end(), [code](const Outcome& outcome) { return outcome.code == code; });
    if (found != outcomes.end()) return *found;
  }
  return {0, "the cut density is below the claim in all " + std::to_string(outcomes.size()) + " regions"};
}

/// With one density in all places they are independent thresholds.
void replace_positions(Statement& statement) {
  for (Scheme& scheme : statement.schemes) {
    if (scheme.family != Family::turns) continue;
    const auto is_same = [](const Piece& a, const Piece& b) { return a.to == b.to && a.density == b.density; };
    for (const Part& part : scheme.parts) {
      const std::vector<Piece>& first = scheme.parts[0].pieces;
      if (scheme.type != "positional-thresholds" ||
          !std::equal(first.begin(), first.end(), part.pieces.begin(), part.pieces.end(), is_same))
        throw OutOfReach("turn sequences, or positions with different densities, for more than 10 terminals");
    }
    scheme.family = Family::ranked;
    scheme.parts.resize(1);
  }
}

Outcome prove_as_it_stands(Statement statement, const std::function<bool()>& should_stop) {
  constexpr std::size_t kMostWithCap = 5;
  const long k = statement.terminals;
  if (k != 0 && k <= static_cast<long>(kMostCoordinates))
    return prove_with({Kept::kAll, k, static_cast<std::size_t>(k)}, statement, should_stop);
  replace_positions(statement);
  if (!(linear_range(statement) * Surd{kMostCoordinates - 1} < Surd{1})) {
    Outcome for_any = prove_with({Kept::kAboveAlpha, 0}, statement, should_stop);
    if (k == 0 || for_any.code == 0 || for_any.code == 4) return for_any;
  }
  for (std::size_t count = 3; count <= kMostWithCap && !should_stop(); ++count) {
    // A number of terminals that is below the count has no such region.
    Outcome outcome =
        k == 0 ? prove_with({Kept::kAll, static_cast<long>(count - 1), count - 1}, statement, should_stop) : Outcome();
    if (outcome.code != 0) return outcome;
    outcome = prove_with({Kept::kLargest, k, count}, statement, should_stop);
    if (outcome.code == 0 || outcome.code == 4) return outcome;
  }
  return {3, should_stop()
                 ? "stopped"
                 : "the claim is false, or this program's bound on the small coordinates is too coarse for it"};
}

}  // namespace

Outcome prove(Statement statement, const std::function<bool()>& should_stop) {
  const Surd given = statement.claim;
  Outcome outcome = prove_as_it_stands(statement, should_stop);
  for (const long steps : {1'000'000'000L, 100'000'000L, 10'000'000L, 1'000'000L}) {
    if (!statement.is_upper || outcome.code != 3 || should_stop()) break;
    statement.claim = given + Surd{mpq_class(1, steps)};
    outcome = prove_as_it_stands(statement, should_stop);
    outcome.raised_by = mpq_class(1, steps);
  }
  if (outcome.code == 3 && outcome.detail == "stopped" && !should_stop()) outcome.detail = kTooNear;
  return outcome;
}

}  // namespace recheck
