#include "tools/graphs/minimum_cut.hpp"

#include <numeric>

namespace cutdensity {

MinimumCuts::MinimumCuts(std::size_t vertices, std::vector<Arc> arcs)
    : is_changed_(arcs.size()), start_(vertices + 1), out_(2 * arcs.size()), level_(vertices), next_(vertices) {
  room_.reserve(out_.size());
  for (Arc& arc : arcs) {
    head_.insert(head_.end(), {arc.to, arc.from});
    room_.push_back(std::move(arc.forward));
    room_.push_back(std::move(arc.backward));
    ++start_[arc.from];
    ++start_[arc.to];
  }
  std::partial_sum(start_.begin(), start_.end(), start_.begin());
  for (std::uint32_t arc = 0; arc < head_.size(); ++arc) out_[--start_[head_[arc ^ 1U]]] = arc;
}

// The search goes on a little past the nearest sink, so that one phase can serve several.
bool MinimumCuts::find_levels(std::uint32_t source, const std::vector<std::uint32_t>& owners) {
  for (const std::uint32_t vertex : reached_) level_[vertex] = 0;
  reached_ = {source};
  level_[source] = 1;
  std::size_t last = SIZE_MAX;
  for (std::size_t i = 0; i < reached_.size(); ++i) {
    const std::uint32_t vertex = reached_[i];
    next_[vertex] = start_[vertex];
    if (i > 0 && owners[vertex] != kFree) last = std::min(last, 4 * reached_.size());
    if ((i > 0 && owners[vertex] != kFree) || i > last) continue;
    for (std::uint32_t at = start_[vertex]; at < start_[vertex + 1]; ++at) {
      const std::uint32_t other = head_[out_[at]];
      if (level_[other] != 0 || room_[out_[at]].is_zero()) continue;
      level_[other] = level_[vertex] + 1;
      reached_.push_back(other);
    }
  }
  return last != SIZE_MAX;
}

void MinimumCuts::push_blocking_flow(std::uint32_t source, const std::vector<std::uint32_t>& owners, Units& flow,
                                     const Control& control) {
  std::vector<std::uint32_t> path;
  for (std::size_t work = 0;; ++work) {
    if (work > 1U << 16U) control.throw_if_stopped();
    if (work > 1U << 16U) work = 0;
    const std::uint32_t vertex = path.empty() ? source : head_[path.back()];
    if (!path.empty() && owners[vertex] != kFree) {
      const auto tightest =
          std::min_element(path.begin(), path.end(), [this](auto a, auto b) { return room_[a] < room_[b]; });
      const Units amount = room_[*tightest];
      for (const std::uint32_t arc : path) {
        if (!is_changed_[arc / 2]) first_room_.emplace_back(arc, room_[arc]);
        is_changed_[arc / 2] = true;
        room_[arc] -= amount;
        room_[arc ^ 1U] += amount;
      }
      flow += amount;
      work += path.size();
      path.erase(tightest, path.end());
      continue;
    }
    std::uint32_t& at = next_[vertex];
    while (at < start_[vertex + 1] && (level_[head_[out_[at]]] != level_[vertex] + 1 || room_[out_[at]].is_zero()))
      ++at;
    if (at < start_[vertex + 1]) {
      path.push_back(out_[at]);
    } else if (path.empty()) {
      return;
    } else {
      ++next_[head_[path.back() ^ 1U]];
      path.pop_back();
    }
  }
}

std::vector<std::uint32_t> MinimumCuts::cut_off_from_sinks(std::uint32_t source,
                                                           const std::vector<std::uint32_t>& owners) const {
  std::vector<bool> drains(owners.size());
  std::vector<std::uint32_t> open;
  for (std::uint32_t vertex = 0; vertex < owners.size(); ++vertex) {
    drains[vertex] = vertex != source && owners[vertex] != kFree;
    if (drains[vertex]) open.push_back(vertex);
  }
  while (!open.empty()) {
    const std::uint32_t vertex = open.back();
    open.pop_back();
    for (std::uint32_t at = start_[vertex]; at < start_[vertex + 1]; ++at) {
      const std::uint32_t other = head_[out_[at]];
      if (drains[other] || room_[out_[at] ^ 1U].is_zero()) continue;
      drains[other] = true;
      open.push_back(other);
    }
  }
  if (drains[source]) throw std::logic_error("the flow is not a maximum");
  for (std::uint32_t vertex = 0; vertex < owners.size(); ++vertex) {
    if (!drains[vertex] && vertex != source) open.push_back(vertex);
  }
  return open;
}

MinimumCuts::Side MinimumCuts::side_of(std::uint32_t source, const std::vector<std::uint32_t>& owners, bool largest,
                                       const Control& control) {
  for (const auto& [arc, room] : first_room_) {
    room_[arc ^ 1U] += room_[arc] - room;
    room_[arc] = room;
    is_changed_[arc / 2] = false;
  }
  first_room_.clear();
  Side side;
  while (find_levels(source, owners)) {
    control.throw_if_stopped();
    push_blocking_flow(source, owners, side.weight, control);
  }
  side.joined = largest ? cut_off_from_sinks(source, owners) : std::vector(reached_.begin() + 1, reached_.end());
  return side;
}

}  // namespace cutdensity
