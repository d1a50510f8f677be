#include "verifier/adaptive/branch_and_bound.hpp"

#include "verifier/adaptive/waiting_list.hpp"

namespace cutdensity {
namespace {

constexpr std::size_t kMostWaiting = 1U << 17U;  // About 30 MB of tasks.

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
  std::optional<Region>& region = progress_.next_region;
  std::vector<Task> tasks;
  take_overflow(progress_.overflow, size, tasks);
  while (tasks.size() < size && region && waiting.size() < kMostWaiting / 2) {
    tasks.push_back({*region, Box::whole(region->dimension(tables().reduction))});
    region = RegionSource(tables().reduction, *region).next();
  }
  take_highest(waiting, size, tasks);
  return tasks;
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
    for (const Task& task : covering.remaining) put_waiting(task, progress_.waiting, progress_.overflow, kMostWaiting);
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
