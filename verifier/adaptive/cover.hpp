// Bounds one box of a region, by steps that someone else chooses.
#pragma once

#include "base/numeric/model_bound.hpp"
#include "verifier/adaptive/mixture_model.hpp"

namespace cutdensity {

/// A box that is still to be bounded.
struct Task {
  Region region;
  Box box;
  double upper = kInfinity;  ///< A bound that is already proved.
};

/// A task's box is covered by parts that are settled and by tasks that remain.
struct Covering {
  double settled = -kInfinity;  ///< An upper bound on the settled parts.
  std::vector<Task> remaining;
};

/// Keeps one task's box covered by parts that each have a proved bound, whatever is called, in whatever order and with
/// whatever arguments. Only a CoverKeeper can make one, give it a task, or take its result.
///
/// A part is settled, or a task on a stack. Opening the top task builds a model, whose cube becomes a stack of nodes.
/// A deferred node joins one box around all such nodes, and closing makes that box a task again.
class Cover {
 public:
  /// A part of the model's cube: its variable t is the model's centre + radius * t.
  struct Node {
    TaylorModel model;
    Conditions conditions;
    PerVariable centre = {};
    PerVariable radius = {};
    double upper = kInfinity;
  };
  /// Nodes get no smaller, so that the places in their cubes stay exact.
  static constexpr double kSmallestRadius = 0x1p-44;

  Cover(const Cover&) = delete;
  Cover& operator=(const Cover&) = delete;

  /// The top task, or null. While a model is open that is the one below it.
  [[nodiscard]] const Task* task() const { return covering_.remaining.empty() ? nullptr : &covering_.remaining.back(); }
  // These three close an open model first, and then take the top task.
  void settle_task();
  void split_task(std::size_t variable);
  /// Returns false if the task's box holds no point of its region.
  bool open();
  /// Where all coordinates are kept, adds (factors . t)(1 - their sum) to a model that has just been opened.
  void level(const PerVariable& factors);
  /// Returns whether a task was added.
  bool close();

  /// The top node, or null. Nodes that hold no point of the region are dropped.
  const Node* node();
  /// Lowers the top node's bound as far as these multipliers prove. Needs a node.
  const ModelBound& bound(const Multipliers& multipliers);
  void settle();
  void defer();
  /// Replaces the top node by its halves.
  void halve(std::size_t variable, Side on_top);
  /// Along each variable, keeps a slab of 2^-halvings of the node at the last bound's rising face, and settles the
  /// rest.
  void trim(const std::array<int, kMaxVariables>& halvings);

  // What is known about the open model. Only a guide.
  [[nodiscard]] const Task& opened() const { return opened_; }
  [[nodiscard]] const AffineModel& rest() const { return rest_; }
  [[nodiscard]] bool is_deferred(const Node& node) const;
  [[nodiscard]] const Reduction& reduction() const { return tables_.reduction; }
  [[nodiscard]] const std::vector<ErrorSource>& error_sources() const { return modeller_.error_sources(); }
  [[nodiscard]] bool has_formula() const { return tables_.lanes.has_formula; }
  /// A model of the opened region on another box, or on one point. It lasts until the next is built.
  const TaylorModel& model_on(Box box);
  double error_at(const PerVariable& point) { return model_on({point, point}).error; }

 private:
  friend class CoverKeeper;
  explicit Cover(const ModelTables& tables) : tables_(tables), modeller_(tables) {}
  void start(const Task& task);
  Covering finish();

  const ModelBound& last_bound();
  static void zoom(Node& node, std::size_t variable, double centre, double radius, double norm);
  void pop();

  const ModelTables& tables_;
  MixtureModeller modeller_;
  Covering covering_;
  Task opened_;
  AffineModel rest_;
  TaylorModel built_;        ///< By model_on.
  std::vector<Node> nodes_;  ///< The first depth_ are the stack. The others keep their memory.
  std::size_t depth_ = 0;
  std::optional<ModelBound> bound_;  ///< Of the top node as it is now.
  std::optional<Task> deferred_;     ///< Its box is in the model's variables.
};

/// Lends a Cover to a search, one task at a time. Each thread has its own.
class CoverKeeper {
 public:
  explicit CoverKeeper(const ModelTables& tables) : cover_(tables) {}

  /// The result covers the task's box, whatever search(Cover&) does.
  template <class Search>
  Covering cover(const Task& task, const Search& search) {
    cover_.start(task);
    search(cover_);
    return cover_.finish();
  }

 private:
  Cover cover_;
};

}  // namespace cutdensity
