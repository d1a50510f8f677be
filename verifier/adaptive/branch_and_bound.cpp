#include "verifier/adaptive/branch_and_bound.hpp"

namespace cutdensity {
namespace {

constexpr std::size_t kMostWaiting = 1U << 17U;
constexpr std::size_t kModelsPerTask = 8;

bool has_lower_bound(const Task& a, const Task& b) { return a.upper < b.upper; }

/// Small at first, while the best candidate still moves. A long proof gets batches that can keep a cluster busy.
std::size_t batch_size(const Progress& progress) {
  return std::clamp<std::size_t>(progress.models / 64, std::min<std::size_t>(256, 8 * progress.rounds), 16'384);
}

}  // namespace

std::vector<TaskOutcome> BatchWorker::run(const Batch& batch) {
  constexpr std::size_t kFewSchemes = 16;
  std::size_t curves = 0;
  for (const SchemeLanes::Group& group : tables.lanes.groups) curves += group.sums.size();
  std::vector<TaskOutcome> outcomes(batch.tasks.size());
  parallel_for(outcomes.size(), control_.alone_if(batch.is_small && curves < kFewSchemes),
               [&](std::size_t index, std::size_t worker) {
                 if (!covers_[worker]) covers_[worker] = std::make_unique<Cover>(tables);
                 Cover& cover = *covers_[worker];
                 cover.start(batch.tasks[index]);
                 outcomes[index].report = search_boxes(cover, tables.reduction, batch.aim, batch.best,
                                                       control_.should_stop() ? 0 : kModelsPerTask);
                 outcomes[index].covering = cover.finish();
               });
  return outcomes;
}

BranchAndBound::BranchAndBound(const Reduction& reduction, Runner runner, std::optional<Progress> resumed)
    : reduction_(reduction), runner_(std::move(runner)) {
  if (resumed) progress_ = std::move(*resumed);
  if (!resumed) progress_.next_region = RegionSource(reduction).next();
}

std::vector<Task> BranchAndBound::next_tasks() {
  auto& [next_region, waiting, urgent, settled, best, rounds, models] = progress_;
  ++rounds;
  const std::size_t size = batch_size(progress_);
  std::vector<Task> tasks;
  for (; tasks.size() < size && !urgent.empty(); urgent.pop_back()) tasks.push_back(urgent.back());
  while (tasks.size() < size && next_region && waiting.size() < kMostWaiting / 2) {
    tasks.push_back({*next_region, Box::whole(next_region->dimension(reduction_))});
    next_region = RegionSource(reduction_, *next_region).next();
  }
  for (; tasks.size() < size && !waiting.empty(); waiting.pop_back()) {
    std::pop_heap(waiting.begin(), waiting.end(), has_lower_bound);
    tasks.push_back(waiting.back());
  }
  return tasks;
}

std::vector<Candidate> BranchAndBound::run_round(const Aim& aim, bool share_best) {
  const Batch batch = {next_tasks(), aim, share_best ? progress_.best.value : -kInfinity, progress_.models < 400};
  const std::vector<TaskOutcome> outcomes = runner_(batch);
  std::vector<Candidate> candidates;
  for (std::size_t index = 0; index < batch.tasks.size(); ++index) {
    const auto& [covering, report] = outcomes.at(index);
    double& settled = progress_.settled[batch.tasks[index].region.variables];
    settled = larger_bound(settled, covering.settled);
    for (const Task& task : covering.remaining) {
      if (progress_.waiting.size() >= kMostWaiting) {
        progress_.urgent.push_back(task);
      } else {
        progress_.waiting.push_back(task);
        std::push_heap(progress_.waiting.begin(), progress_.waiting.end(), has_lower_bound);
      }
    }
    if (report.best.value > progress_.best.value) progress_.best = report.best;
    candidates.push_back(report.best);
    progress_.models += report.models;
  }
  return candidates;
}

double BranchAndBound::upper(std::size_t variables) const {
  if (progress_.next_region) return kInfinity;
  double bound = progress_.settled[variables];
  for (const std::vector<Task>* tasks : {&progress_.waiting, &progress_.urgent}) {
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

}  // namespace cutdensity
