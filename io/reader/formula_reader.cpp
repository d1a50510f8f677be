#include "io/reader/formula_reader.hpp"

#include "base/support/errors.hpp"
#include "base/text/expression.hpp"
#include "base/text/syntax.hpp"
#include "base/text/text.hpp"

namespace cutdensity {
namespace {

constexpr std::size_t kMostOperations = 400;
constexpr std::size_t kMostWhere = 64;
constexpr std::size_t kLongestName = 24;
constexpr std::int64_t kLargestPower = 64;

/// An error that has its place already.
struct Placed {
  InputError error;
};

/// A part of a term, with the text that reads back as it.
struct Phrase {
  enum Binding { kSum, kProduct, kPower, kAtom };
  NodeId node;
  std::string text;
  Binding binding = kAtom;

  [[nodiscard]] std::string within(Binding needed) const { return binding >= needed ? text : "(" + text + ")"; }
};

const std::map<std::string, std::pair<TermOp, Among>>& functions() {
  using enum TermOp;
  static const std::map<std::string, std::pair<TermOp, Among>> all = {
      {"exp", {exp, Among::all}},         {"integral", {integral, Among::all}},
      {"sum", {sum, Among::all}},         {"product", {product, Among::all}},
      {"sum-above", {sum, Among::above}}, {"product-above", {product, Among::above}},
      {"sum-below", {sum, Among::below}}, {"product-below", {product, Among::below}}};
  return all;
}

bool is_variable(std::string_view name) { return name == "u" || name == "v" || name == "k" || name == "t"; }

class TermReader {
 public:
  explicit TermReader(NumberReader& numbers) : numbers_(numbers) {}

  void declare_curve(const JsonValue& entry) { formula_.curve_names.push_back(new_name(entry)); }
  void declare_where(const JsonValue& entry) { where_.emplace(new_name(entry), Definition{entry}); }

  Formula read(const JsonValue& text) {
    for (auto& [name, definition] : where_) defined(name, definition);
    const Phrase whole = phrase_of(text);
    if ((term_[whole.node].uses & TermNode::kOther) != 0) text.fail("v stands outside of every sum and product");
    if ((term_[whole.node].uses & TermNode::kTime) != 0) text.fail("t stands outside of every integral");
    formula_.text = whole.text;
    formula_.term.root = formula_.term.copy(term_, whole.node);
    return formula_;
  }

 private:
  struct Definition {
    JsonValue source;
    std::optional<NodeId> node = {};
    bool is_begun = false;
  };

  std::string new_name(const JsonValue& entry) {
    std::string name(trimmed(entry.key()));
    if (name.size() > kLongestName) entry.fail("the name is longer than the limit of 24 bytes");
    if (!is_constant_name(name)) entry.fail("a name is letters, digits and _, starts with a letter, and is not sqrt");
    if (is_variable(name) || functions().contains(keyword_of(name)))
      entry.fail(in_quotes(name) + " has a meaning of its own in a term");
    if (curve_of(name) || where_.contains(name) || numbers_.has_exactly(name))
      entry.fail(in_quotes(name) + " is already the name of a curve, a constant or an entry of \"where\"");
    return name;
  }

  [[nodiscard]] std::optional<std::size_t> curve_of(std::string_view name) const {
    const auto found = std::find(formula_.curve_names.begin(), formula_.curve_names.end(), name);
    return found == formula_.curve_names.end() ? std::nullopt : std::optional(found - formula_.curve_names.begin());
  }

  NodeId defined(const std::string& name, Definition& definition) {
    if (definition.node) return *definition.node;
    if (std::exchange(definition.is_begun, true)) throw InputError(in_quotes(name) + " is defined in terms of itself");
    const Phrase phrase = phrase_of(definition.source);
    formula_.where.emplace_back(name, phrase.text);
    return *(definition.node = phrase.node);
  }

  Phrase phrase_of(const JsonValue& value) {
    const std::string_view text = value.text();
    const char* place = text.data();
    try {
      if (value.kind() != JsonKind::string && value.kind() != JsonKind::number)
        throw InputError("expected a term, as text");
      if (text.size() > kMaxExpressionLength)
        throw InputError("the term is longer than the limit of 10,000 characters");
      const Vocabulary vocabulary = {
          .is_formula = true,
          .is_constant =
              [this](std::string_view name) { return where_.contains(std::string(name)) || numbers_.has(name); },
          .is_function =
              [this](std::string_view name) {
                return curve_of(name) || (functions().contains(keyword_of(name)) && !numbers_.has_exactly(name));
              },
          .reached = &place};
      std::vector<Phrase> stack;
      for (const Step& step : parse_steps(text, vocabulary)) {
        place = step.place;
        stack.push_back(result_of(step, stack));
        check_size(stack.back());
      }
      return stack.back();
    } catch (const InputError& error) {
      const std::string_view before = text.substr(0, static_cast<std::size_t>(place - text.data()));
      const auto characters = std::count_if(before.begin(), before.end(), [](char c) { return (c & 0xC0) != 0x80; });
      throw Placed{
          InputError(value.place() + ": at character " + std::to_string(characters + 1) + ": " + error.what())};
    }
  }

  void check_size(const Phrase& phrase) {
    if (term_.size() > 10 * kMostOperations ||
        term_.needed_for(phrase.node, Term::Bodies::included).size() > kMostOperations)
      throw InputError("the term is past the limit of 400 operations");
    if (phrase.text.size() > kMaxExpressionLength)
      throw InputError("with its constants filled in, the term is longer than the limit of 10,000 characters");
    std::vector<Coefficient> numbers = term_[phrase.node].factors;
    numbers.push_back(term_[phrase.node].constant);
    for (const Coefficient& number : numbers) {
      if (number.exact.bits() > kMaxNumberBits) throw InputError("a number is past the limit of 4096 bits");
      numbers_.keep_to_field(number.exact);
    }
  }

  Phrase number(const Exact& value) {
    const std::string text = value.text();
    return {term_.constant(value), text,
            text.find_first_not_of("0123456789.") == std::string::npos ? Phrase::kAtom : Phrase::kSum};
  }

  Phrase named(const std::string& name) {
    if (is_variable(name) && numbers_.has_exactly(name))
      throw InputError(name + " is a variable of a term, so no constant can have that name");
    if (name == "u" || name == "v")
      return {term_.input(TermOp::reading, {name == "u" ? Place::own : Place::other}), name};
    if (is_variable(name)) return {term_.input(name == "k" ? TermOp::terminals : TermOp::time), name};
    if (where_.contains(name)) return {defined(name, where_.at(name)), name};
    // Letter case is free for a constant, but not where that could hide a slip for another name.
    const auto is_alike = [&](const std::string& other) { return keyword_of(other) == keyword_of(name); };
    const bool is_unclear =
        is_variable(keyword_of(name)) ||
        std::any_of(formula_.curve_names.begin(), formula_.curve_names.end(), is_alike) ||
        std::any_of(where_.begin(), where_.end(), [&](const auto& entry) { return is_alike(entry.first); });
    if (is_unclear ? numbers_.has_exactly(name) : numbers_.has(name)) return number(numbers_.value_of(name));
    throw InputError("unknown name " + in_quotes(name) + (name == "e" ? "; write exp(x) for e^x" : "") +
                     (name == "f" && curve_of("F") ? "; the density of F is F'" : ""));
  }

  Phrase called(const Step& step, const Phrase& argument) {
    const std::string name(step.text);
    const bool is_density = step.operation == Operation::call_derivative;
    if (const std::optional<std::size_t> curve = curve_of(name)) {
      if (argument.text != "u" && argument.text != "v") throw InputError("the curve " + name + " takes only u or v");
      return {term_.input(TermOp::reading, {term_[argument.node].reading.place, *curve, is_density ? 1U : 0U}),
              name + (is_density ? "'(" : "(") + argument.text + ")"};
    }
    if (is_density) throw InputError("only a curve takes a prime");
    std::string word = keyword_of(name);
    const auto [op, among] = functions().at(word);
    std::replace(word.begin(), word.end(), '-', '_');
    const std::string text = word + "(" + argument.text + ")";
    const unsigned uses = term_[argument.node].uses;
    if (op == TermOp::exp) return {term_.function(op, argument.node), text};
    if (op != TermOp::integral) {
      if ((uses & TermNode::kOverOthers) != 0) throw InputError("sums and products do not nest");
      return {term_.over_others(op, argument.node, among), text};
    }
    if ((uses & TermNode::kIntegral) != 0) throw InputError("integrals do not nest");
    if ((uses & TermNode::kOther) != 0)
      throw InputError("in an integral, v must stand in a sum or a product; put the integral outside");
    return {term_.integral(argument.node), text};
  }

  Phrase power(const Phrase& base, const Phrase& exponent) {
    const std::optional<Exact> n = term_.constant_of(exponent.node);
    if (!n || !n->is_integer())
      throw InputError("the exponent of ^ must be a whole number; for x^(k-1), write product(x)");
    const std::string text = base.within(Phrase::kAtom) + "^" + number(*n).within(Phrase::kAtom);
    if (const std::optional<Exact> value = term_.constant_of(base.node))
      return {term_.constant(parse_number("(" + value->canonical() + ")^(" + n->text() + ")")), text, Phrase::kPower};
    if (abs(*n) > kLargestPower) throw InputError("the exponent is past the limit of 64");
    NodeId result = term_.constant(1);
    NodeId square = n->sign() < 0 ? term_.function(TermOp::inverse, base.node) : base.node;
    for (std::int64_t left = abs(*n).to_integer(); left > 0; left /= 2) {
      if (left % 2 == 1) result = term_.multiply(result, square);
      if (left > 1) square = term_.multiply(square, square);
    }
    return {result, text, Phrase::kPower};
  }

  /// 1/(a b) becomes 1/a times 1/b, whose poles are easier to keep apart.
  NodeId inverse(NodeId x) {
    const TermNode& node = term_[x];
    if (node.op != TermOp::multiply) return term_.function(TermOp::inverse, x);
    const NodeId first = inverse(node.operands[0]);
    return term_.multiply(
        first, node.operands[0] == node.operands[1] ? first : term_.function(TermOp::inverse, node.operands[1]));
  }

  Phrase result_of(const Step& step, std::vector<Phrase>& stack) {
    using enum Operation;
    if (step.operation == number) return this->number(parse_number(step.text));
    if (step.operation == name) return named(std::string(step.text));
    const auto pop = [&stack] {
      Phrase top = std::move(stack.back());
      stack.pop_back();
      return top;
    };
    const Phrase right = pop();
    if (step.operation == call || step.operation == call_derivative) return called(step, right);
    if (step.operation == negate)
      return {term_.linear(0, {{-1, right.node}}), "-" + right.within(Phrase::kPower), Phrase::kSum};
    if (step.operation == root) {
      const std::optional<Exact> value = term_.constant_of(right.node);
      if (!value) throw InputError("only a number can stand under a root");
      return this->number(Exact::sqrt(*value));
    }
    const Phrase left = pop();
    if (step.operation == power) return this->power(left, right);
    if (step.operation == add || step.operation == subtract) {
      return {term_.linear(0, {{1, left.node}, {step.operation == add ? 1 : -1, right.node}}),
              left.text + (step.operation == add ? " + " : " - ") + right.within(Phrase::kProduct), Phrase::kSum};
    }
    return {term_.multiply(left.node, step.operation == divide ? inverse(right.node) : right.node),
            left.within(Phrase::kProduct) + (step.operation == divide ? "/" : "*") + right.within(Phrase::kPower),
            Phrase::kProduct};
  }

  NumberReader& numbers_;
  Term term_;
  Formula formula_;
  std::map<std::string, Definition> where_;
};

}  // namespace

Formula read_term(const JsonValue& term, const std::optional<JsonValue>& where, const std::vector<JsonValue>& curves,
                  NumberReader& numbers) try {
  TermReader reader(numbers);
  for (const JsonValue& curve : curves) reader.declare_curve(curve);
  if (where) {
    const std::vector<JsonValue> entries = where->entries(JsonKind::object, "an object of named terms");
    if (entries.size() > kMostWhere) where->fail("more than the limit of 64 entries");
    for (const JsonValue& entry : entries) reader.declare_where(entry);
  }
  return reader.read(term);
} catch (const Placed& placed) {
  throw placed.error;
}

}  // namespace cutdensity
