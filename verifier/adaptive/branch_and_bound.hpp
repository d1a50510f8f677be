#pragma once

#include "verifier/adaptive/box_search.hpp"

namespace cutdensity {

/// Bounds the density over all regions of a reduction, in rounds.
///
/// A round runs a batch of tasks in parallel, each from the same knowledge, and merges them in order. So the
/// results do not depend on the number of threads. Regions are listed only as they are needed, and once many tasks
/// wait the search goes depth first, so memory is bounded.
class BranchAndBound {
 public:
  BranchAndBound(const Mixture& mixture, Terminals terminals, const Exact& alpha, VectorPath path,
                 const Control& control);

  /// False if the mixture's numbers are out of floating point's reach. Nothing else may then be called.
  [[nodiscard]] bool usable() const { return lanes_.usable(); }
  [[nodiscard]] bool finished() const { return !next_region_ && waiting_.empty() && urgent_.empty(); }
  /// Runs a round and returns each task's best candidate. Tasks know the best of earlier rounds if `share_best`.
  std::vector<Candidate> run_round(const Aim& aim, bool share_best = true);

  /// A proved bound on the regions with this many coordinates, at any time. Infinite while one is unvisited.
  [[nodiscard]] double upper(std::size_t variables) const;
  [[nodiscard]] double upper() const;
  [[nodiscard]] const Candidate& best() const { return best_; }
  [[nodiscard]] const Reduction& reduction() const { return reduction_; }
  [[nodiscard]] std::size_t boxes_left() const { return waiting_.size() + urgent_.size(); }
  [[nodiscard]] std::size_t models_built() const { return models_; }
  [[nodiscard]] std::vector<double> coordinates_of(const Candidate& candidate) const;

 private:
  std::vector<Task> next_batch();

  const Control& control_;
  Reduction reduction_;
  SchemeLanes lanes_;
  ModelBases bases_;
  VectorPath path_;
  std::size_t schemes_;
  std::vector<std::unique_ptr<BoxSearch>> searches_;
  RegionSource regions_;
  std::optional<Region> next_region_;
  std::vector<Task> waiting_;  ///< A heap, highest bound first.
  std::vector<Task> urgent_;   ///< A stack of what does not fit in the heap.
  std::array<double, kMaxVariables + 1> settled_ = {};
  Candidate best_;
  std::size_t rounds_ = 0;
  std::size_t models_ = 0;
};

}  // namespace cutdensity
