#pragma once

#include "tools/graphs/network.hpp"

namespace cutdensity {

/// Moves single vertices to the label of most of their neighbours, until no move seems to lower the cut.
class VertexMover {
 public:
  explicit VertexMover(const Network& network);
  void improve(Labels& labels, const Control& control) const;

 private:
  struct Neighbour {
    std::uint32_t vertex;
    double weight;
  };
  std::size_t terminals_;
  std::vector<std::vector<Neighbour>> neighbours_;
};

/// Lets each terminal in turn take the set of vertices that lowers the cut most, until none gains or the work
/// is stopped: the expansion moves of Boykov, Veksler and Zabih.
void expand_terminals(const Network& network, Labels& labels, const Control& control);

}  // namespace cutdensity
