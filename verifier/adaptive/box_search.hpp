#pragma once

#include "numeric/model_bound.hpp"
#include "verifier/adaptive/mixture_model.hpp"

namespace cutdensity {

/// A box that is still to be bounded.
struct Task {
  Region region;
  Box box;
  double upper = kInfinity;  ///< A bound that is already proved.
};

/// A place where the density seems to reach `value`. It only steers the search.
struct Candidate {
  double value = -kInfinity;
  Region region;
  PerVariable at = {};  ///< In the cells' coordinates.
};

/// Decides which bounds are low enough. Whatever it says, the bounds that are reported stay sound.
struct Aim {
  std::optional<double> claim;
  std::optional<double> tolerance;
  double slack = 0;  ///< Widths below this are of no use.

  /// The height below which a box needs no more work, given the highest candidate.
  [[nodiscard]] double threshold(double best) const;
};

/// A task's box is covered by the parts that are settled and the tasks that remain.
struct TaskOutcome {
  double settled = -kInfinity;  ///< An upper bound on the settled parts.
  std::vector<Task> remaining;
  Candidate best;
  std::size_t models = 0;
  std::size_t nodes = 0;
};

/// Branch and bound inside a region. One for each thread.
///
/// A model costs far more than a look at its polynomial, so each is used for as long as it helps: the search
/// branches on the polynomial alone, and what the model's error leaves undecided becomes a new, smaller box.
class BoxSearch {
 public:
  BoxSearch(const Reduction& reduction, const SchemeLanes& lanes, const ModelBases& bases, VectorPath path)
      : reduction_(reduction), bases_(bases), modeller_(reduction, lanes, bases, path) {}

  /// Builds at most `most_models` models. `best` is the highest candidate known elsewhere.
  TaskOutcome run(const Task& task, const Aim& aim, double best, std::size_t most_models);

 private:
  /// A part of the model's cube.
  struct Node {
    TaylorModel model;
    Conditions conditions;
    PerVariable centre = {};
    PerVariable radius = {};
    double upper = kInfinity;

    void zoom(std::size_t variable, double to_centre, double to_radius, double norm);
  };
  /// The hull of the nodes that the model could not settle.
  struct Leftover {
    PerVariable lower = {};
    PerVariable upper = {};
    double bound = -kInfinity;
    bool by_error = false;  ///< Otherwise the search only ran out of nodes.

    [[nodiscard]] bool empty() const { return bound == -kInfinity; }
    [[nodiscard]] bool covers(const Node& node) const;
    void add(const Node& node);
  };

  void examine(Task task);
  void make_root(const Task& task, Node& root);
  Leftover branch_on_polynomial(const Task& task);
  bool cut_away(Node& node, const ModelBound& bound);
  double note_candidate(const Task& task, const Node& node, const PerVariable& vertex);
  bool error_is_rounding(const Task& task);
  void hand_on(const Task& task, const Leftover& leftover);
  [[nodiscard]] double threshold() const { return aim_.threshold(best_); }
  /// The coordinate that a node's variable stands for.
  [[nodiscard]] std::size_t coordinate_of(std::size_t variable) const {
    return variable < eliminated_ ? variable : variable + 1;
  }

  const Reduction& reduction_;
  const ModelBases& bases_;
  MixtureModeller modeller_;
  MixtureModel built_;
  std::size_t eliminated_ = kMaxVariables;  ///< For k terminals, the coordinate that the others determine,
  Affine eliminated_value_;                 ///< and how.
  std::vector<Node> stack_;
  std::vector<double> scratch_;
  Aim aim_;
  double best_ = -kInfinity;
  TaskOutcome outcome_;
};

}  // namespace cutdensity
