// Formula schemes: given ones, and seeded random ones with an evaluator of their own.
#pragma once

#include <functional>

#include "tests/helpers/samples.hpp"

namespace cutdensity {

/// A config of one formula scheme. `curves` is JSON.
std::string formula_text(const std::string& term, const std::string& curves = R"({"F": "2u"})");
Mixture formula_alone(const std::string& term, const std::string& curves = R"({"F": "2u"})");

/// The built-in types that have one density, each with a term that describes it.
std::vector<std::pair<SchemeType, std::string>> five_terms();

/// A term that need be no scheme's: it may be negative, have poles, or grow with k.
class RandomFormula {
 public:
  explicit RandomFormula(Random& random);

  [[nodiscard]] const std::string& term() const { return root_.text; }
  [[nodiscard]] Mixture mixture() const;
  /// At a point with all its coordinates, by plain floating point and with no code of the library.
  [[nodiscard]] long double density(const std::vector<Exact>& at) const;

 private:
  struct Variables {
    long double u = 0;
    long double v = 0;
    long double t = 0;
    const std::vector<long double>* others = nullptr;
  };
  struct Expression {
    std::string text;
    std::function<long double(const Variables&)> value;
  };
  struct Scope {
    bool has_v = false;
    bool has_t = false;
  };

  Expression leaf(Scope scope);
  Expression over_others(int depth, Scope scope);
  Expression draw(int depth, Scope scope);

  Random& random_;
  Expression root_;
};

}  // namespace cutdensity
