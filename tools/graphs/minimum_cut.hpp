#pragma once

#include "tools/graphs/network.hpp"

namespace cutdensity {

struct Arc {
  std::uint32_t from;
  std::uint32_t to;
  Units forward;
  Units backward;
};

/// Exact minimum cuts in one graph, by Dinic's algorithm. A small side costs only as much as its neighbourhood, and the
/// work can be stopped; the library algorithms offer neither.
class MinimumCuts {
 public:
  /// In `owners`, a vertex that is neither a source nor a sink.
  static constexpr std::uint32_t kFree = UINT32_MAX;

  MinimumCuts(std::size_t vertices, std::vector<Arc> arcs);

  struct Side {
    Units weight;
    std::vector<std::uint32_t> joined;  ///< The free vertices on the source's side.
  };
  /// Separates the one vertex `source` from all other vertices that are not free. The side is the largest or the
  /// smallest that there is. A stop throws Interrupted.
  Side side_of(std::uint32_t source, const std::vector<std::uint32_t>& owners, bool largest, const Control& control);

 private:
  /// Returns whether a sink was reached.
  bool find_levels(std::uint32_t source, const std::vector<std::uint32_t>& owners);
  void push_blocking_flow(std::uint32_t source, const std::vector<std::uint32_t>& owners, Units& flow,
                          const Control& control);
  [[nodiscard]] std::vector<std::uint32_t> cut_off_from_sinks(std::uint32_t source,
                                                              const std::vector<std::uint32_t>& owners) const;

  // Arcs 2 i and 2 i + 1 are each other's reverse.
  std::vector<std::uint32_t> head_;
  std::vector<Units> room_;
  std::vector<std::pair<std::uint32_t, Units>> first_room_;  ///< Of the pairs that a flow has changed.
  std::vector<bool> is_changed_;
  std::vector<std::uint32_t> start_;  ///< Each vertex's place in out_.
  std::vector<std::uint32_t> out_;
  std::vector<std::uint32_t> level_;  ///< 0 unless the vertex is in reached_.
  std::vector<std::uint32_t> next_;
  std::vector<std::uint32_t> reached_;
};

}  // namespace cutdensity
