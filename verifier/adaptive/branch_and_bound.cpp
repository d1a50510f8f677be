#include "verifier/adaptive/branch_and_bound.hpp"

namespace cutdensity {
namespace {

constexpr std::size_t kMostWaiting = 1U << 17U;  // About 30 MB of tasks.

bool has_lower_bound(const Task& a, const Task& b) { return a.upper < b.upper; }

}  // namespace

std::vector<TaskOutcome> BatchWorker::run(const Batch& batch) {
  std::vector<TaskOutcome> outcomes(batch.tasks.size());
  parallel_for(outcomes.size(), workplace.control.alone_if(batch.orders.one_thread),
               [&](std::size_t index, std::size_t thread) {
                 if (!keepers_[thread]) keepers_[thread] = std::make_unique<CoverKeeper>(tables);
                 TaskOutcome& outcome = outcomes[index];
                 outcome.covering = keepers_[thread]->cover(batch.tasks[index], [&](Cover& cover) {
                   if (!workplace.control.should_stop())
                     outcome.report = workplace.steering.search(cover, batch.orders);
                 });
               });
  return outcomes;
}

BranchAndBound::BranchAndBound(BatchWorker& worker, ProofHost& host) : worker_(worker), host_(host) {
  std::optional<Progress> resumed = host.begin(worker);
  if (resumed) progress_ = std::move(*resumed);
  if (!resumed) progress_.next_region = RegionSource(tables().reduction).next();
}

std::vector<Task> BranchAndBound::take_tasks(std::size_t size) {
  std::vector<Task>& waiting = progress_.waiting;
  std::vector<Task>& overflow = progress_.overflow;
  std::optional<Region>& region = progress_.next_region;
  std::vector<Task> tasks;
  for (; tasks.size() < size && !overflow.empty(); overflow.pop_back()) tasks.push_back(overflow.back());
  while (tasks.size() < size && region && waiting.size() < kMostWaiting / 2) {
    tasks.push_back({*region, Box::whole(region->dimension(tables().reduction))});
    region = RegionSource(tables().reduction, *region).next();
  }
  for (; tasks.size() < size && !waiting.empty(); waiting.pop_back()) {
    std::pop_heap(waiting.begin(), waiting.end(), has_lower_bound);
    tasks.push_back(waiting.back());
  }
  return tasks;
}

void BranchAndBound::put_back(const Task& task) {
  if (progress_.waiting.size() >= kMostWaiting) return progress_.overflow.push_back(task);
  progress_.waiting.push_back(task);
  std::push_heap(progress_.waiting.begin(), progress_.waiting.end(), has_lower_bound);
}

std::vector<Candidate> BranchAndBound::run_round(std::size_t size, const SearchOrders& orders) {
  ++open_rounds_;
  const Batch batch = {take_tasks(size), orders};
  const std::vector<TaskOutcome> outcomes = host_.run(batch, worker_);
  std::vector<Candidate> candidates;
  for (std::size_t index = 0; index < batch.tasks.size(); ++index) {
    const auto& [covering, report] = outcomes.at(index);
    double& settled = progress_.settled[batch.tasks[index].region.coordinates];
    settled = larger_bound(settled, covering.settled);
    for (const Task& task : covering.remaining) put_back(task);
    if (report.best.value > progress_.best.value) progress_.best = report.best;
    candidates.push_back(report.best);
    progress_.models += report.models;
  }
  ++progress_.rounds;
  if (--open_rounds_ == 0) host_.save(progress_, /*is_last=*/false);
  return candidates;
}

void BranchAndBound::save() const {
  if (open_rounds_ == 0) host_.save(progress_, /*is_last=*/true);
}

double BranchAndBound::upper(std::size_t coordinates) const {
  if (progress_.next_region || open_rounds_ > 0) return kInfinity;
  double bound = progress_.settled.at(coordinates);
  for (const std::vector<Task>* tasks : {&progress_.waiting, &progress_.overflow}) {
    for (const Task& task : *tasks) {
      if (task.region.coordinates == coordinates) bound = larger_bound(bound, task.upper);
    }
  }
  return bound;
}

double BranchAndBound::upper() const {
  double bound = 0;
  for (std::size_t count = 2; count <= tables().reduction.most_coordinates; ++count)
    bound = larger_bound(bound, upper(count));
  return bound;
}

}  // namespace cutdensity
