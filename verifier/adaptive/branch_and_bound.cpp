#include "verifier/adaptive/branch_and_bound.hpp"

namespace cutdensity {
namespace {

constexpr std::size_t kLargestBatch = 256;
constexpr std::size_t kMostWaiting = 1U << 17U;
constexpr std::size_t kModelsPerTask = 8;
constexpr std::size_t kSmallWork = 2000;  // Models times schemes: a few milliseconds.

bool has_lower_bound(const Task& a, const Task& b) { return a.upper < b.upper; }

}  // namespace

BranchAndBound::BranchAndBound(const Mixture& mixture, Terminals terminals, const Exact& alpha, VectorPath path,
                               const Control& control)
    : control_(control),
      reduction_(mixture, terminals, alpha),
      lanes_(mixture, reduction_, control),
      bases_(reduction_),
      path_(path),
      schemes_(mixture.schemes().size()),
      searches_(static_cast<std::size_t>(control.thread_count())),
      regions_(reduction_),
      next_region_(regions_.next()) {}

std::vector<Task> BranchAndBound::next_batch() {
  const std::size_t size =
      std::min(kLargestBatch, 8 * ++rounds_);  // Small at first, while the best candidate still moves.
  std::vector<Task> batch;
  for (; batch.size() < size && !urgent_.empty(); urgent_.pop_back()) batch.push_back(urgent_.back());
  for (; batch.size() < size && next_region_ && waiting_.size() < kMostWaiting / 2; next_region_ = regions_.next()) {
    batch.push_back({*next_region_, Box::whole(next_region_->variables)});
  }
  for (; batch.size() < size && !waiting_.empty(); waiting_.pop_back()) {
    std::pop_heap(waiting_.begin(), waiting_.end(), has_lower_bound);
    batch.push_back(waiting_.back());
  }
  return batch;
}

std::vector<Candidate> BranchAndBound::run_round(const Aim& aim, bool share_best) {
  const std::vector<Task> batch = next_batch();
  std::vector<TaskOutcome> outcomes(batch.size());
  const bool is_small = (models_ + batch.size()) * schemes_ < kSmallWork;
  parallel_for(batch.size(), control_.alone_if(is_small), [&](std::size_t index, std::size_t worker) {
    if (!searches_[worker]) searches_[worker] = std::make_unique<BoxSearch>(reduction_, lanes_, bases_, path_);
    const std::size_t models = control_.should_stop() ? 0 : kModelsPerTask;
    outcomes[index] = searches_[worker]->run(batch[index], aim, share_best ? best_.value : -kInfinity, models);
  });

  std::vector<Candidate> candidates;
  for (std::size_t index = 0; index < batch.size(); ++index) {
    const TaskOutcome& outcome = outcomes[index];
    double& settled = settled_[batch[index].region.variables];
    settled = larger_bound(settled, outcome.settled);
    if (outcome.best.value > best_.value) best_ = outcome.best;
    candidates.push_back(outcome.best);
    models_ += outcome.models;
    for (const Task& task : outcome.remaining) {
      if (waiting_.size() >= kMostWaiting) {
        urgent_.push_back(task);
      } else {
        waiting_.push_back(task);
        std::push_heap(waiting_.begin(), waiting_.end(), has_lower_bound);
      }
    }
  }
  return candidates;
}

double BranchAndBound::upper(std::size_t variables) const {
  if (next_region_) return kInfinity;
  double bound = settled_[variables];
  for (const std::vector<Task>* tasks : {&waiting_, &urgent_}) {
    for (const Task& task : *tasks) {
      if (task.region.variables == variables) bound = larger_bound(bound, task.upper);
    }
  }
  return bound;
}

double BranchAndBound::upper() const {
  double bound = 0;
  for (std::size_t variables = 2; variables <= reduction_.most_variables; ++variables)
    bound = larger_bound(bound, upper(variables));
  return bound;
}

std::vector<double> BranchAndBound::coordinates_of(const Candidate& candidate) const {
  std::vector<double> coordinates;
  for (std::size_t l = 0; l < candidate.region.variables; ++l) {
    const std::uint32_t cell = candidate.region.cells[l];
    coordinates.push_back(reduction_.centre[cell].midpoint() + reduction_.radius[cell].midpoint() * candidate.at[l]);
  }
  return coordinates;
}

}  // namespace cutdensity
