// Keeps the whole domain covered while its boxes are worked on, in rounds.
#pragma once

#include "verifier/adaptive/cover.hpp"

namespace cutdensity {

/// The tasks of one round. All are searched with the same orders.
struct Batch {
  std::vector<Task> tasks;
  SearchOrders orders;
};

struct TaskOutcome {
  Covering covering;
  SearchReport report;
};

/// Runs batches on this process's threads.
class BatchWorker {
 public:
  BatchWorker(const Workplace& given, const Plan& plan)
      : workplace(given), tables(given, Reduction(given.mixture, plan)), keepers_(given.control.thread_count()) {}
  /// An outcome for each task. After a stop, tasks come back as they were.
  std::vector<TaskOutcome> run(const Batch& batch);

  const Workplace workplace;
  const ModelTables tables;

 private:
  std::vector<std::unique_ptr<CoverKeeper>> keepers_;  ///< One for each thread.
};

/// All that a branch and bound knows. The domain is covered by the settled parts, the tasks, and the regions from
/// `next_region` on.
struct Progress {
  std::optional<Region> next_region;
  std::vector<Task> waiting;                           ///< A heap, highest bound first.
  std::vector<Task> overflow;                          ///< A stack of what does not fit in the heap. It goes first.
  std::array<double, kMaxVariables + 1> settled = {};  ///< For the regions with each number of coordinates.
  // For the steering:
  Candidate best;
  std::size_t rounds = 0;
  std::size_t models = 0;
};

/// Lets a proof run on other processes, or outlive its own. By default it does neither. A proof trusts its host.
class ProofHost {
 public:
  virtual ~ProofHost() = default;

  /// An attempt begins, with this worker's plan. Returns the progress that an earlier run saved for it.
  virtual std::optional<Progress> begin(const BatchWorker& /*local*/) { return std::nullopt; }
  /// The outcomes that `local` would give.
  virtual std::vector<TaskOutcome> run(const Batch& batch, BatchWorker& local) { return local.run(batch); }
  /// Called after each round, and once more when the attempt ends.
  virtual void save(const Progress& /*progress*/, bool /*is_last*/) {}
};

/// Bounds the density over all regions of a reduction.
///
/// A round runs a batch of tasks in parallel, and merges their outcomes in order. So the results do not depend on the
/// number of threads or processes. Regions are listed only as they are needed, and once many tasks wait the search goes
/// depth first, so memory is bounded.
class BranchAndBound {
 public:
  BranchAndBound(BatchWorker& worker, ProofHost& host);

  /// Works on up to `size` tasks, and returns the best candidate of each.
  std::vector<Candidate> run_round(std::size_t size, const SearchOrders& orders);
  /// Has the host save the progress now.
  void save() const;

  /// A proved bound on the regions with this many coordinates, at any time. Infinite while one is unvisited.
  [[nodiscard]] double upper(std::size_t coordinates) const;
  [[nodiscard]] double upper() const;
  [[nodiscard]] bool finished() const { return !progress_.next_region && boxes_left() == 0; }
  [[nodiscard]] std::size_t boxes_left() const { return progress_.waiting.size() + progress_.overflow.size(); }
  [[nodiscard]] const Progress& progress() const { return progress_; }
  [[nodiscard]] const ModelTables& tables() const { return worker_.tables; }

 private:
  std::vector<Task> take_tasks(std::size_t size);

  BatchWorker& worker_;
  ProofHost& host_;
  Progress progress_;
  std::size_t open_rounds_ = 0;  ///< Their tasks are missing from the progress. An exception leaves a round open.
};

}  // namespace cutdensity
