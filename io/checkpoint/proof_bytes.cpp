#include "io/checkpoint/proof_bytes.hpp"

#include "base/text/expression.hpp"
#include "io/checkpoint/words.hpp"

namespace cutdensity {
namespace {

/// Writes the fields that it is shown. Unpacker reads them, so `fields` lists each type's fields once for both.
struct Packer {
  WordWriter words;

  void pass(double x) { words.real(x); }
  void pass(std::unsigned_integral auto n) { words.whole(n); }
  void pass(RestModel rest) { words.whole(rest == RestModel::total_and_squares ? 1 : 0); }
  void pass(Terminals terminals) { words.whole(terminals.count()); }
  void pass(const Exact& x) { words.text(x.canonical()); }
  /// A list, without the zeros at its end.
  template <class Number, std::size_t Size>
  void pass(const std::array<Number, Size>& numbers) {
    std::size_t length = Size;
    while (length > 0 && numbers[length - 1] == 0) --length;
    words.whole(length);
    for (std::size_t i = 0; i < length; ++i) pass(numbers[i]);
  }
  template <class Item>
  void pass(const std::vector<Item>& items) {
    words.whole(items.size());
    for (const Item& item : items) pass(item);
  }
  template <class Item>
  void pass(const std::optional<Item>& item) {
    words.whole(item ? 1 : 0);
    if (item) pass(*item);
  }
  template <class Struct>
  requires std::is_class_v<Struct>
  void pass(const Struct& value);
};

struct Unpacker {
  WordReader words;

  void pass(double& x) { x = words.real(); }
  template <std::unsigned_integral Whole>
  void pass(Whole& n) {
    n = static_cast<Whole>(words.at_most(std::numeric_limits<Whole>::max()));
  }
  void pass(RestModel& rest) { rest = words.at_most(1) == 1 ? RestModel::total_and_squares : RestModel::total; }
  void pass(Terminals& terminals) {
    const auto count = static_cast<std::int64_t>(words.at_most(Terminals::kMost));
    terminals = count == 0 ? Terminals() : Terminals(count);
  }
  void pass(Exact& x) { x = parse_number(words.text()); }
  template <class Number, std::size_t Size>
  void pass(std::array<Number, Size>& numbers) {
    const std::size_t length = words.at_most(Size);
    for (std::size_t i = 0; i < length; ++i) pass(numbers[i]);
  }
  template <class Item>
  void pass(std::vector<Item>& items) {
    for (std::size_t left = words.length(); left > 0; --left) pass(items.emplace_back());
  }
  template <class Item>
  void pass(std::optional<Item>& item) {
    if (words.at_most(1) == 1) pass(item.emplace());
  }
  template <class Struct>
  requires std::is_class_v<Struct>
  void pass(Struct& value);
};

template <class Value, class Type>
concept Is = std::same_as<std::remove_const_t<Value>, Type>;

auto fields(Is<Region> auto& x) { return std::tie(x.coordinates, x.cells, x.above); }
auto fields(Is<Task> auto& x) { return std::tie(x.region, x.box.lower, x.box.upper, x.upper); }
auto fields(Is<Candidate> auto& x) { return std::tie(x.value, x.region, x.at); }
auto fields(Is<Plan> auto& x) { return std::tie(x.terminals, x.alpha, x.rest, x.most_cells); }
auto fields(Is<Progress> auto& x) {
  return std::tie(x.next_region, x.waiting, x.overflow, x.settled, x.best, x.rounds, x.models);
}
auto fields(Is<SavedAttempt> auto& x) { return std::tie(x.plan, x.progress); }
// These are never stored.
auto fields(Is<SearchOrders> auto& x) {
  return std::tie(x.claim, x.tolerance, x.slack, x.reached, x.best, x.one_thread);
}
auto fields(Is<Batch> auto& x) { return std::tie(x.tasks, x.orders); }
auto fields(Is<TaskOutcome> auto& x) {
  return std::tie(x.covering.settled, x.covering.remaining, x.report.best, x.report.models);
}

template <class Struct>
requires std::is_class_v<Struct>
void Packer::pass(const Struct& value) {
  std::apply([this](const auto&... field) { (this->pass(field), ...); }, fields(value));
}

template <class Struct>
requires std::is_class_v<Struct>
void Unpacker::pass(Struct& value) {
  std::apply([this](auto&... field) { (this->pass(field), ...); }, fields(value));
}

template <class Value>
std::string packed(const Value& value) {
  Packer packer;
  packer.pass(value);
  return std::move(packer.words).bytes();
}

template <class Value>
Value unpacked(std::string_view bytes) {
  Unpacker unpacker = {WordReader(bytes)};
  Value value;
  unpacker.pass(value);
  unpacker.words.require_end();
  return value;
}

}  // namespace

std::string bytes_of(const std::vector<SavedAttempt>& attempts) { return packed(attempts); }
std::vector<SavedAttempt> attempts_from(std::string_view bytes) { return unpacked<std::vector<SavedAttempt>>(bytes); }

std::string bytes_of(const Plan& plan) { return packed(plan); }
Plan plan_from(std::string_view bytes) { return unpacked<Plan>(bytes); }

std::string bytes_of(const Batch& batch) { return packed(batch); }
Batch batch_from(std::string_view bytes) { return unpacked<Batch>(bytes); }

std::string bytes_of(const std::vector<TaskOutcome>& outcomes) { return packed(outcomes); }
std::vector<TaskOutcome> outcomes_from(std::string_view bytes) { return unpacked<std::vector<TaskOutcome>>(bytes); }

}  // namespace cutdensity
