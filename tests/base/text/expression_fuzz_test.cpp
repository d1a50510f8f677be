// The expression parser against evaluators that share nothing with it.

#include <fmt/format.h>

#include <map>

#include "tests/helpers/catch.hpp"
#include "tests/helpers/samples.hpp"

namespace cutdensity {
namespace {

Exact fuzz_constant(std::string_view name) {
  if (name == "b") return {6, 11};
  throw InputError("unknown constant");
}

/// The spellings of one program.
struct Dialect {
  const char* times;
  const char* over;
  const char* power;
  const char* root;      ///< With "{}" for the radicand.
  const char* fraction;  ///< With "{}" for each of two whole numbers.
  const char* decimal;   ///< With "{}" for the digits and the exponent.
  const char* group = "({})";
};

constexpr std::array<Dialect, 7> kDialects = {{
    {"*", "/", "**", "sqrt({})", "Rational({}, {})", "np.float64({}e{})"},
    {" * ", " / ", " ** ", "math.sqrt({})", "Fraction({}, {})", "Decimal('{}E{}')"},
    {" * ", " / ", "^", "sqrt({})", "({}//{})", "{}e{}"},
    {".*", "./", ".^", "({})^(1/2)", "({}/{})", "{}e{}"},
    {"*", "/", "^", "Sqrt[{}]", "Rational[{}, {}]", "{}*^{}"},
    {" \\cdot ", "/", "^", "\\sqrt{{{}}}", "\\frac{{{}}}{{{}}}", "{}e{}", "\\left({}\\right)"},
    {"·", "⁄", "^", "√{}", "({}/{})", "{}e{}"},
}};

/// A random tree, written with as few brackets as the usual precedence allows, and its value at u.
class Grammar {
 public:
  struct Written {
    std::string text;
    Exact value;
    int binding;  ///< 0 for a sum, 1 for a product, 2 for a power, 3 for an atom.
  };

  Grammar(Random& random, const Dialect& dialect, Exact u) : random_(random), dialect_(dialect), u_(std::move(u)) {}

  Written draw(int depth, bool has_u) {
    const std::size_t choice = depth == 0 ? 9 : random_.below(7);
    if (choice > 5) return atom(has_u);
    const Written a = draw(depth - 1, has_u);
    if (choice == 0) return {"-" + at_least(2, a), -a.value, 0};
    if (choice == 1) return {at_least(3, a) + dialect_.power + "2", a.value * a.value, 2};
    const Written b = draw(depth - 1, has_u && choice != 2);
    if (choice == 2 && !b.value.is_zero())
      return {at_least(1, a) + dialect_.over + at_least(2, b), a.value / b.value, 1};
    if (choice == 3) return {a.text + " + " + at_least(1, b), a.value + b.value, 0};
    if (choice == 4) return {a.text + "-" + at_least(1, b), a.value - b.value, 0};
    return {at_least(1, a) + dialect_.times + at_least(2, b), a.value * b.value, 1};
  }

 private:
  [[nodiscard]] std::string at_least(int binding, const Written& x) const {
    return x.binding >= binding ? x.text : fmt::format(fmt::runtime(dialect_.group), x.text);
  }

  Written atom(bool has_u) {
    const auto p = static_cast<std::int64_t>(random_.below(30));
    const auto q = static_cast<std::int64_t>(1 + random_.below(9));
    const std::size_t choice = random_.below(has_u ? 8 : 5);
    if (choice == 0) return {std::to_string(p), p, 3};
    if (choice == 1) return {"b", Exact(6, 11), 3};
    if (choice == 2) return {fmt::format(fmt::runtime(dialect_.fraction), p, q), Exact(p, q), 3};
    if (choice == 3) return {fmt::format(fmt::runtime(dialect_.root), 5 * q * q), q * Exact::sqrt(5), 2};
    if (choice > 4) return {"u", u_, 3};
    return {fmt::format(fmt::runtime(dialect_.decimal), fmt::format("{}.5", p), q - 5),
            Exact(2 * p + 1, 2) * power_of_ten(q - 5), 3};
  }

  Random& random_;
  const Dialect& dialect_;
  Exact u_;
};

/// Evaluates a list of tokens by precedence climbing. Two operands in a row are a product. If that binds as tightly as
/// in Julia, 1/2u is 1/(2u); otherwise it is (1/2)u. Throws for what is no expression.
class SoupEvaluator {
 public:
  SoupEvaluator(const std::vector<std::string>& tokens, Exact u, bool binds_tightly)
      : tokens_(tokens), u_(std::move(u)), unsigned_level_(binds_tightly ? 2 : 1) {}

  Exact whole() {
    Exact value = climb(0);
    if (next_ != tokens_.size()) throw InputError("left over");
    return value;
  }

 private:
  [[nodiscard]] std::string peek() const { return next_ < tokens_.size() ? tokens_[next_] : ")"; }

  Exact operand() {
    const std::string token = peek();
    ++next_;
    if (token == "-" || token == "+") return (token == "-" ? -1 : 1) * climb(3);
    if (token == "√") return Exact::sqrt(operand());
    if (token == "u" || token == "b") return token == "u" ? u_ : Exact(6, 11);
    if (token == "2" || token == "3" || token == "0.5") return token == "0.5" ? Exact(1, 2) : Exact(token[0] - '0');
    if (token != "(") throw InputError("no operand");
    Exact value = climb(0);
    if (next_ >= tokens_.size() || tokens_[next_++] != ")") throw InputError("no bracket");
    return value;
  }

  Exact climb(int least) {
    for (Exact value = operand();;) {
      const std::string sign = peek();
      const std::map<std::string, int> levels = {{")", -1}, {"+", 0}, {"-", 0}, {"*", 1}, {"/", 1}, {"^", 3}};
      const int level = levels.contains(sign) ? levels.at(sign) : unsigned_level_;
      if (level < least) return value;
      next_ += levels.contains(sign) ? 1 : 0;
      const Exact right = climb(sign == "^" ? 3 : level + 1);
      if (sign == "^") {
        value = right.is_integer() ? value.pow(right.to_integer()) : Exact::sqrt(value).pow((2 * right).to_integer());
      } else if (level == 0) {
        value += sign == "+" ? right : -right;
      } else {
        value *= sign == "/" ? 1 / right : right;
      }
    }
  }

  const std::vector<std::string>& tokens_;
  Exact u_;
  int unsigned_level_;
  std::size_t next_ = 0;
};

}  // namespace

TEST_CASE("Every expression of the grammar has its value, in each program's spelling") {
  Random random(44);
  for (std::size_t trial = 0; trial < 7000; ++trial) {
    const Exact u = random_share(random, 101);
    const Grammar::Written written = Grammar(random, kDialects.at(trial % kDialects.size()), u).draw(4, true);
    CAPTURE(written.text);
    REQUIRE(parse_formula(written.text, fuzz_constant)(u) == written.value);
  }
}

TEST_CASE("A soup of tokens is refused, or has the value that both conventions give it") {
  const std::vector<std::string> alphabet = {"2", "3", "0.5", "u", "u", "b", "+", "-", "*",
                                             "/", "/", "^",   "(", "(", ")", ")", "√"};
  const Exact u(3, 7);
  Random random(45);
  int accepted = 0;
  int ambiguous = 0;
  for (int trial = 0; trial < 60'000; ++trial) {
    std::vector<std::string> tokens(1 + random.below(8));
    std::string text;
    for (std::string& token : tokens) {
      token = alphabet[random.below(alphabet.size())];
      const bool would_merge =
          !text.empty() && (std::isalpha(text.back()) != 0 ? std::isalnum(token[0]) != 0
                                                           : std::isdigit(token[0]) != 0 || token[0] == text.back());
      text += (would_merge || random.below(4) == 0 ? " " : "") + token;
    }
    CAPTURE(text);
    Polynomial read;
    const std::string error = error_of([&] { read = parse_formula(text, fuzz_constant); });
    ambiguous += error.find("two readings") != std::string::npos ? 1 : 0;
    if (error != "(accepted)") continue;
    // The roots of different coefficients may differ, and then there is no exact value at u.
    if (std::count(tokens.begin(), tokens.end(), "√") > 1 && error_of([&] { read(u); }) != "(accepted)") continue;
    ++accepted;
    for (const bool binds_tightly : {false, true}) REQUIRE(SoupEvaluator(tokens, u, binds_tightly).whole() == read(u));
  }
  CHECK(accepted > 3000);
  CHECK(ambiguous > 100);
}

TEST_CASE("A soup of every spelling, and of broken ones, is read or refused, and never crashes") {
  const std::vector<std::string> alphabet = {
      "1",      "0.",     ".5",      "1e",       "e",        "E-",  "*^",    "`", "u", "b", "+",  "−",   "/", "//",
      "./",     ".^",     "**",      "²",        "(",        ")",   "[",     "]", "{", "}", ",",  "'",   "√", "sqrt",
      "\\sqrt", "\\frac", "\\left(", "\\right)", "Rational", "np.", "int64", "S", "$", " ", "\t", "\xCE"};
  Random random(46);
  int accepted = 0;
  for (int trial = 0; trial < 60'000; ++trial) {
    std::string text;
    for (std::size_t left = 1 + random.below(7); left > 0; --left) text += alphabet[random.below(alphabet.size())];
    CAPTURE(text);
    std::optional<Exact> as_number;
    error_of([&] { as_number = parse_number(text, fuzz_constant); });
    Polynomial as_formula;
    const std::string error = error_of([&] { as_formula = parse_formula(text, fuzz_constant); });
    if (!as_number) continue;
    ++accepted;
    REQUIRE(error == "(accepted)");
    REQUIRE(as_formula == Polynomial{*as_number});
  }
  CHECK(accepted > 500);
}

}  // namespace cutdensity
