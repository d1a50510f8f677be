// Models of the density are dear, so all edges of a region share them. EdgeSearch splits boxes under one polynomial,
// which is cheap. Where that polynomial's error is in the way, `prove_region` makes a better one.

#include "search.hpp"

#include <random>

#include "boxes.hpp"

namespace recheck {
namespace {

constexpr double kLeastError = 1e-11;  // Rounding alone makes about so much.
constexpr int kMostTinyBoxes = 10'000;
constexpr int kMostHalvings = 45;  // For each variable.

std::size_t largest(const std::vector<double>& values) {
  return static_cast<std::size_t>(std::max_element(values.begin(), values.end()) - values.begin());
}

/// The sizes of the terms from one monomial on, by their variables.
std::vector<double> spread_of(const Model& model, std::size_t first) {
  std::vector<double> spread(model.basis->variables);
  for (std::size_t i = first; i < model.c.size(); ++i) {
    for (const std::size_t l : model.basis->factors[i]) spread[l] += std::abs(model.c[i]);
  }
  return spread;
}

std::array<Box, 2> halves(const Box& box, std::size_t l) {
  std::array<Box, 2> both = {box, box};
  both[0][l] = box[l].part({-1, 0});
  both[1][l] = box[l].part({0, 1});
  return both;
}

/// The highest item comes first, as it may hold a witness. With many waiting the lowest does, as it is soonest done.
template <class Item>
Item take_next(std::multimap<double, Item>& open) {
  constexpr std::size_t kMany = 2000;
  return std::move(open.extract(open.size() > kMany ? open.begin() : std::prev(open.end())).mapped());
}

class EdgeSearch {
 public:
  enum Result { kSettled, kRefuted, kTooCoarse };

  /// `tiny` counts the boxes that were given up.
  EdgeSearch(const Chart& chart, const Box& box, Model density, const Ball& claim, int& tiny)
      : chart_(chart), whole_(box), density_(std::move(density)), claim_(claim), level_(claim.below()), tiny_(tiny) {}

  Result run(const std::function<bool()>& should_stop) {
    consider({whole_, density_.truncated(chart_.basis)});
    while (!open_.empty() && tiny_ <= kMostTinyBoxes) {
      if (should_stop()) throw OutOfReach("stopped");
      height = std::prev(open_.end())->first;
      const Node node = take_next(open_);
      if (find_witness(node)) return kRefuted;
      if (node.is_too_coarse) return kTooCoarse;
      // A box that only touches the region may stay above the claim, and hold no witness. The others still may.
      if (is_tiny(node)) {
        ++tiny_;
        continue;
      }
      for (const Box& half : halves(node.box, node.split)) consider(part_of(node, half));
    }
    return kSettled;
  }

  double height = 0;          ///< Of the highest box that is open.
  std::vector<Ball> witness;  ///< Its coordinates.

 private:
  /// Its model has a low degree. The terms above that are in its error, until it is made afresh.
  struct Node {
    Box box;
    Model density;
    bool is_fresh = true;
    int depth = 0;
    bool is_too_coarse = false;
    std::size_t split = 0;
  };

  [[nodiscard]] static bool is_tiny(const Node& node) { return node.depth > kMostHalvings * std::ssize(node.box); }
  [[nodiscard]] bool is_high(const Node& node) const { return node.density[0] - node.density.error > level_; }

  [[nodiscard]] static Node part_of(const Node& node, const Box& box) {
    return {box, moved(node.density, node.box, box), /*is_fresh=*/false, node.depth + 1};
  }

  /// The node without the parts where it is below the claim or breaks a condition, if they are worth cutting off.
  [[nodiscard]] std::optional<Node> narrowed(const Node& node, const Parabolas& bound,
                                             const std::vector<Model>& conditions) const {
    std::vector<Window> windows(node.box.size(), {-1, 1});
    bound.narrow(windows, level_);
    for (const Model& condition : conditions) Parabolas(condition).narrow(windows, 0);
    Box box = node.box;
    double volume = 1;
    for (std::size_t l = 0; l < box.size(); ++l) {
      box[l] = box[l].part(windows[l]);
      volume *= (windows[l][1] - windows[l][0]) / 2;
    }
    return volume <= 0.6 && !is_tiny(node) ? std::optional(part_of(node, box)) : std::nullopt;
  }

  /// Drops the node if it is settled, and otherwise keeps it with the variable to halve.
  void consider(Node node) {
    const std::vector<Model> conditions = chart_.conditions(node.box);
    if (chart_.fixes_sum()) node.density = without_products(node.density, conditions[0]);
    const Summit summit(node.density, conditions);
    if (is_empty(summit, conditions, chart_.basis)) return;
    const Model raised = summit.raise(node.density, conditions);
    const Parabolas bound(raised);
    if (bound.top < level_) return;
    if (std::optional<Node> less = narrowed(node, bound, conditions)) return consider(std::move(*less));

    // No splitting helps if the error alone takes the summit to the claim, unless the summit is above it in any case.
    const double room = summit.at.empty() ? HUGE_VAL : level_ - node.density.about(summit.at);
    const double left_off = node.density.error - density_.error;
    const bool may_be_too_coarse = !(density_.error < std::max(kLeastError, 0.6 * std::abs(room)));
    const double bearable =
        may_be_too_coarse || room < 0 ? std::max(density_.error, -room) / 8 : (bound.top - level_) / 2;
    if (!node.is_fresh && left_off > std::max(bearable, kLeastError))
      return consider(
          {node.box, moved(density_, whole_, node.box).truncated(chart_.basis), /*is_fresh=*/true, node.depth});
    node.is_too_coarse = may_be_too_coarse && !(left_off > density_.error / 8);

    // A box that is high but gave no witness may be too thin to hold much of the region.
    std::vector<double> spread = spread_of(raised, chart_.basis.end[1]);
    for (std::size_t l = 0; l < spread.size(); ++l)
      spread[l] = is_high(node) ? node.box[l].radius : spread[l] + 0.01 * std::abs(raised[1 + l]);
    node.split = largest(spread);
    open_.emplace(std::isfinite(bound.top) ? bound.top : HUGE_VAL, std::move(node));
  }

  /// Tries random points of a box whose centre is above the claim.
  bool find_witness(const Node& node) {
    for (int attempt = 0; attempt < 32 && is_high(node); ++attempt) {
      std::vector<double> t(node.box.size());
      for (double& x : t) x = std::uniform_real_distribution<double>(-1, 1)(random_);
      witness = chart_.point_near(t, node.box).value_or(std::vector<Ball>());
      std::vector<Ball> place;
      for (std::size_t l = 0; l < witness.size() && whole_[l].holds(witness[l]); ++l)
        place.push_back(node.box[l].t_of(witness[l]));
      if (place.size() == t.size() && claim_ < node.density.at(place)) return true;
    }
    return false;
  }

  const Chart& chart_;
  const Box& whole_;
  Model density_;
  const Ball& claim_;
  double level_;  ///< At most the claim.
  int& tiny_;
  std::multimap<double, Node> open_;
  std::minstd_rand random_;
};

std::string text_of(const std::vector<Ball>& witness, const Edge& edge) {
  std::string text =
      "the density exceeds the claim at about " + witness[edge[1]].text() + "," + witness[edge[0]].text();
  for (std::size_t l = 0; l < witness.size(); ++l) {
    if (l != edge[0] && l != edge[1]) text += "," + witness[l].text();
  }
  return text;
}

/// Whether the model's error is mostly that of the terms which are left off, and so like the last that it has.
bool is_truncated(const Model& model) { return model.error < 100 * model.norm(model.basis->end[model.basis->top - 1]); }

/// A higher degree, if more terms promise more than a smaller box does.
std::optional<std::size_t> better_degree(const Model& model) {
  constexpr std::size_t kFewMonomials = 400;
  constexpr std::size_t kManyMonomials = 2000;
  const std::size_t monomials = model.basis->factors.size();
  const std::size_t degree = model.basis->top + (monomials < kFewMonomials ? 2 : 1);
  if (!is_truncated(model) || model.error > 0.01 || degree > kMostDegree || monomials > kManyMonomials)
    return std::nullopt;
  return degree;
}

}  // namespace

Outcome prove_region(const Cover& cover, const Region& region, const Surd& claim) {
  struct Task {
    Box box;
    std::vector<Edge> edges;
    std::size_t degree;
    int depth = 0;
  };
  const Chart chart(cover, region);
  const Ball level(claim);
  std::multimap<double, Task> open = {{0, {chart.whole(), region.edges, chart.basis.top}}};
  int tiny = 0;
  while (!open.empty() && tiny <= kMostTinyBoxes) {
    const Task task = take_next(open);
    const std::optional<Box> box = chart.tightened(task.box);
    if (!box) continue;
    const Terms terms = chart.terms(*box, task.edges, task.degree);
    std::vector<Edge> left;
    double height = -HUGE_VAL;
    Model worst(chart.basis, 0);
    for (const Edge& edge : task.edges) {
      const Model density = terms.by_end[edge[0]] + terms.by_end[edge[1]];
      EdgeSearch search(chart, *box, density, level, tiny);
      const EdgeSearch::Result result = search.run(cover.should_stop);
      if (result == EdgeSearch::kRefuted) return {1, text_of(search.witness, edge)};
      if (result == EdgeSearch::kSettled) continue;
      left.push_back(edge);
      if (!(density.error < worst.error)) worst = density;
      height = std::max(height, search.height);
    }
    if (left.empty()) continue;
    if (const std::optional<std::size_t> degree = better_degree(worst)) {
      open.insert({height, {*box, left, *degree, task.depth}});
    } else if (task.depth > kMostHalvings * std::ssize(*box)) {
      ++tiny;
    } else {
      const std::vector<double> blame =
          is_truncated(worst) ? spread_of(worst, worst.basis->end[task.degree - 1]) : terms.shares_of_error;
      for (const Box& half : halves(*box, largest(blame)))
        open.insert({height, {half, left, task.degree, task.depth + 1}});
    }
  }
  return tiny == 0 ? Outcome() : Outcome{3, kTooNear};
}

}  // namespace recheck
