#include "regions.hpp"

#include <set>

namespace recheck {

Surd linear_range(const Statement& statement) {
  Surd alpha = {1};
  for (const Scheme& scheme : statement.schemes) {
    if (scheme.family == Family::turns || scheme.family == Family::formula) return {};
    for (const Part& part : scheme.parts) {
      if (scheme.family == Family::staged || scheme.family == Family::ranked)
        alpha = std::min(alpha, part.pieces[0].density.size() == 1 ? part.pieces[0].to : Surd{0});
    }
  }
  return alpha;
}

Cover::Cover(const Statement& statement, const Kept& given, const std::function<bool()>& stop)
    : kept(given), should_stop(stop), alpha_(given.way == Kept::kAboveAlpha ? linear_range(statement) : Surd{0}) {
  std::set<Surd> all = {Surd{0}, Surd{1}};
  for (const Scheme& scheme : statement.schemes) {
    for (const Part& part : scheme.parts) {
      for (const Piece& piece : part.pieces) {
        all.insert(piece.to);
        terms = std::max(terms, piece.distribution.size());
      }
    }
  }
  knots.assign(all.begin(), all.end());
  extend({}, Surd{0}, Surd{0}, 0);
  for (const Scheme& scheme : statement.schemes) {
    Table& table = tables.emplace_back(scheme, knots);
    for (std::size_t s = 0; s < scheme.parts.size() && kept.way == Kept::kLargest; ++s)
      table.below_cap.emplace_back(scheme.parts[s]);
  }
}

/// `low` and `high` sum the cells' ends. Cells with low = 1, or for k terminals high = 1, have no inside.
void Cover::extend(std::vector<std::size_t> cells, const Surd& low, const Surd& high, std::size_t small) {
  if (should_stop()) throw OutOfReach("stopped");
  const bool is_full = kept.count != 0 && cells.size() == kept.count;
  if (kept.count == 0 || (is_full && (Surd{1} < high || kept.way == Kept::kLargest))) add_regions(cells, small);
  if (regions.size() > 2'000'000) throw OutOfReach("more than 2,000,000 regions");
  const std::size_t choices = cells.empty() ? knots.size() - 1 : cells.back() + 1;
  cells.push_back(0);
  for (std::size_t cell = 0; cell < choices && !is_full && low + knots[cell] < Surd{1}; ++cell) {
    cells.back() = cell;
    const std::size_t now_small = small + (knots[cell] < alpha_ ? 1 : 0);
    if (now_small <= 2) extend(cells, low + knots[cell], high + knots[cell + 1], now_small);
  }
}

/// Edges with the same cap share a region. The `small` coordinates, those below alpha, come last and must be ends.
void Cover::add_regions(const std::vector<std::size_t>& cells, std::size_t small) {
  const std::size_t count = cells.size();
  std::map<std::size_t, std::vector<Edge>> by_cap;
  for (std::size_t j = 1; j < count; ++j) {
    for (std::size_t i = 0; i < j; ++i) {
      std::size_t cap = kept.way == Kept::kLargest ? count - 1 : 0;
      while (cap > 0 && (cap == i || cap == j)) --cap;
      if ((small < 1 || j == count - 1) && (small < 2 || i == count - 2)) by_cap[cap].push_back({i, j});
    }
  }
  for (const auto& [cap, edges] : by_cap) regions.push_back({cells, edges, cap});
}

}  // namespace recheck
