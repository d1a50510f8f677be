#pragma once

#include "verifier/steering/box_search.hpp"

namespace cutdensity {

/// Tasks to run, each from the same knowledge.
struct Batch {
  std::vector<Task> tasks;
  Aim aim;
  double best = -kInfinity;  ///< The highest candidate so far.
  bool is_small = false;     ///< It is done sooner than threads start.
};

struct TaskOutcome {
  Covering covering;
  SearchReport report;
};

/// Runs batches on this process's threads.
class BatchWorker {
 public:
  BatchWorker(const Mixture& mixture, const Plan& plan, VectorPath path, const Control& control)
      : tables(mixture, plan, path, control),
        control_(control),
        covers_(static_cast<std::size_t>(control.thread_count())) {}
  /// An outcome for each task. After a stop, tasks come back as they were.
  std::vector<TaskOutcome> run(const Batch& batch);

  [[nodiscard]] const Control& control() const { return control_; }

  const ModelTables tables;
  std::uint64_t mark = 0;  ///< A host may set it, to know this worker again.

 private:
  const Control& control_;
  std::vector<std::unique_ptr<Cover>> covers_;
};

/// All that a branch and bound knows. The domain is covered by the settled parts, the tasks, and the regions from
/// `next_region` on.
struct Progress {
  std::optional<Region> next_region;
  std::vector<Task> waiting;                           ///< A heap, highest bound first.
  std::vector<Task> urgent;                            ///< A stack of what does not fit in the heap.
  std::array<double, kMaxVariables + 1> settled = {};  ///< For the regions with each number of coordinates.
  Candidate best;
  std::size_t rounds = 0;
  std::size_t models = 0;
};

/// Bounds the density over all regions of a reduction, in rounds.
///
/// A round runs a batch of tasks in parallel, each from the same knowledge, and merges them in order. So the
/// results do not depend on the number of threads or processes. Regions are listed only as they are needed, and once
/// many tasks wait the search goes depth first, so memory is bounded.
class BranchAndBound {
 public:
  using Runner = std::function<std::vector<TaskOutcome>(const Batch&)>;

  /// Starts afresh, or from the progress of an earlier run on the same mixture and plan.
  BranchAndBound(const Reduction& reduction, Runner runner, std::optional<Progress> resumed = {});

  [[nodiscard]] bool finished() const { return !progress_.next_region && boxes_left() == 0; }
  /// Runs a round and returns each task's best candidate. Tasks know the best of earlier rounds if `share_best`.
  std::vector<Candidate> run_round(const Aim& aim, bool share_best = true);

  /// A proved bound on the regions with this many coordinates, at any time. Infinite while one is unvisited.
  [[nodiscard]] double upper(std::size_t variables) const;
  [[nodiscard]] double upper() const;
  [[nodiscard]] const Progress& progress() const { return progress_; }
  [[nodiscard]] std::size_t boxes_left() const { return progress_.waiting.size() + progress_.urgent.size(); }

 private:
  std::vector<Task> next_tasks();

  const Reduction& reduction_;
  Runner runner_;
  Progress progress_;
};

}  // namespace cutdensity
