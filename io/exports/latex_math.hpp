// Numbers and polynomials for LaTeX, in lines of a given width. A number may have thousands of digits, and TeX breaks
// neither a number nor a table's cell, so the lines are broken here, by an estimate of their width.
#pragma once

#include <string>
#include <vector>

#include "base/numeric/polynomial.hpp"

namespace cutdensity {

/// A formula, as the pieces between which a line may break. Widths are in digits, and are estimated from above.
class LatexMath {
 public:
  LatexMath() = default;
  explicit LatexMath(const Exact& x) { add_number(x); }
  /// With ascending powers of u.
  explicit LatexMath(const Polynomial& p);

  /// Adds a piece.
  LatexMath& add(std::string latex, double width);
  /// Adds to the last piece.
  LatexMath& attach(const std::string& latex, double width);
  LatexMath& add_number(const Exact& x);
  /// In brackets, where what follows could be taken for a part of it.
  LatexMath& add_factor(const Exact& x);
  /// Adds the text of a Formula.
  LatexMath& add_term(std::string_view text);
  /// Adds upright words.
  LatexMath& add_words(const std::string& words);

  [[nodiscard]] double width() const;
  /// Each is between dollars. A number that goes on in the next line ends in an arrow.
  [[nodiscard]] std::vector<std::string> lines(double most_width) const;
  /// All of it, without dollars.
  [[nodiscard]] std::string latex() const;
  [[nodiscard]] std::string one_line() const { return "$" + latex() + "$"; }

 private:
  struct Unbroken {
    std::string latex;
    double width;
    bool goes_on = false;  ///< The next piece has more digits of the same number.
  };
  void add_rational(const std::string& text);

  std::vector<Unbroken> pieces_;
  bool attaches_ = false;  ///< The next piece joins the last.
};

}  // namespace cutdensity
