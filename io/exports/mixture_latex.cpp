#include <fmt/format.h>
#include <fmt/ranges.h>

#include "densities/formula/formula.hpp"
#include "io/exports/latex.hpp"
#include "io/exports/latex_math.hpp"
#include "io/exports/mixture_table.hpp"

namespace cutdensity {
namespace {

// These hold for the article class at 10, 11 and 12 points. Widths are in digits of \footnotesize.
constexpr std::size_t kRowsOnPage = 32;
constexpr double kLineWidth = 77;
constexpr double kColumnGap = 2;
constexpr double kRangeWidth = 28;         // At most, for the range of a piece.
constexpr double kWidestInCell = 16;       // A table with a column for each cell takes no wider number.
constexpr double kLabelWidth = 14;         // Of "position 15".
constexpr std::size_t kLongestName = 400;  // In bytes.

/// The type in words, as a paper would write it.
std::string title_of(SchemeType type) {
  std::string title = name_of(type);
  std::replace(title.begin(), title.end(), '-', ' ');
  const std::size_t names = title.find("kleinberg tardos");
  return names == std::string::npos ? title : title.substr(0, names) + "Kleinberg--Tardos";
}

/// A density that was rescaled is shown as it was given, with the factor beside it.
struct ShownDensity {
  Exact scale = 1;

  explicit ShownDensity(const ThresholdDensity& density) {
    const auto length_at = [&](const Exact& factor) {
      std::size_t length = 0;
      for (const Piece& piece : density.pieces()) {
        for (const Exact& c : piece.polynomial.coefficients()) length += (factor * c).text().size();
      }
      return length;
    };
    if (length_at(density.given_mass()) + 20 >= length_at(1)) return;
    scale = density.given_mass();
  }
};

/// Rows of one table each, so that a table fits a page.
class Tables {
 public:
  Tables(std::string columns, std::string head) : columns_(std::move(columns)), head_(std::move(head)) {}

  void add(const std::string& row, std::size_t lines = 1) {
    if (lines_ == 0 || lines_ + lines > kRowsOnPage) {
      text_ =
          text() + "\\begin{center}\\footnotesize\\setlength{\\tabcolsep}{4pt}\\renewcommand{\\arraystretch}{1.2}\n";
      text_ += "\\begin{tabular}{" + columns_ + "}\n\\hline\n" + head_ + " \\\\\n\\hline\n";
      lines_ = 0;
    }
    text_ += row + " \\\\\n";
    lines_ += lines;
  }
  [[nodiscard]] std::string text() const {
    return lines_ == 0 ? "" : text_ + "\\hline\n\\end{tabular}\n\\end{center}\n";
  }

 private:
  std::string columns_;
  std::string head_;
  std::string text_;
  std::size_t lines_ = 0;
};

/// Rows that span all columns.
void add_spanning(Tables& tables, std::size_t columns, const LatexMath& heading) {
  for (const std::string& line : heading.lines(kLineWidth - kColumnGap))
    tables.add(fmt::format("\\multicolumn{{{}}}{{l}}{{{}}}", columns, line));
}

LatexMath scheme_heading(const Scheme& scheme) {
  LatexMath heading;
  heading.add("\\textbf{" + title_of(scheme.type) + "}", 1.3 * static_cast<double>(title_of(scheme.type).size()));
  return heading.add_words(", weight ").add_number(scheme.weight);
}

LatexMath part_heading(const Scheme& scheme, std::size_t s) {
  LatexMath heading;
  if (scheme.formula) return heading.add_term(part_label(scheme, s) + "(u)");
  heading.add_words(part_label(scheme, s));
  if (scheme.states_amount(s))
    heading.add_words(fmt::format(", {} ", scheme.traits().amount_key())).add_number(scheme.parts[s].amount);
  return heading;
}

/// A formula's term, and what it names.
std::vector<LatexMath> formula_rows(const Scheme& scheme) {
  if (!scheme.formula) return {};
  std::vector<LatexMath> rows = {LatexMath().add_words("term: ").add_term(scheme.formula->text)};
  for (const auto& [name, text] : scheme.formula->where)
    rows.push_back(LatexMath().add_words("where ").add_term(name).add(" = ", kColumnGap + 1).add_term(text));
  return rows;
}

bool names_its_parts(const Scheme& scheme) { return scheme.traits().list != nullptr || scheme.formula; }

LatexMath range_of(const Exact& from, const Exact& to) {
  return LatexMath().add("[", 1).add_number(from).attach(", ", 1).add_number(to).attach("]", 1);
}

/// A range and a formula for each piece that is not 0.
std::vector<std::array<LatexMath, 2>> density_rows(const ThresholdDensity& density) {
  if (const auto& a = density.exponent())
    return {{range_of(0, 1), LatexMath().add("A u^{A-1},\\ A = ", kLabelWidth).add_number(*a)}};
  std::vector<std::array<LatexMath, 2>> rows;
  const ShownDensity shown(density);
  for (const Piece& piece : density.pieces()) {
    if (!piece.polynomial.is_zero())
      rows.push_back({range_of(piece.from, piece.to), LatexMath(shown.scale * piece.polynomial)});
  }
  if (shown.scale != 1) rows.push_back({LatexMath(), LatexMath().add_words("all divided by ").add_number(shown.scale)});
  return rows;
}

/// A row for each piece, and more where it is long.
std::string table_by_pieces(const Mixture& mixture) {
  double range_width = kLabelWidth / 2;
  for (const Scheme& scheme : mixture.schemes()) {
    for (const Part& part : scheme.parts) {
      for (const Piece& piece : part.density.pieces())
        range_width = std::clamp(range_of(piece.from, piece.to).width(), range_width, kRangeWidth);
    }
  }
  Tables tables("ll", "$u$ in & threshold density");
  const auto add = [&](const LatexMath& range, const LatexMath& density) {
    std::vector<std::string> left = range.lines(kRangeWidth);
    std::vector<std::string> right = density.lines(kLineWidth - range_width - 2 * kColumnGap);
    left.resize(std::max(left.size(), right.size()));
    right.resize(left.size());
    for (std::size_t i = 0; i < left.size(); ++i) tables.add(left[i] + " & " + right[i]);
  };
  for (const Scheme& scheme : mixture.schemes()) {
    add_spanning(tables, 2, scheme_heading(scheme));
    for (const LatexMath& row : formula_rows(scheme)) add_spanning(tables, 2, row);
    for (std::size_t s = 0; s < scheme.parts.size(); ++s) {
      if (names_its_parts(scheme)) add_spanning(tables, 2, part_heading(scheme, s));
      for (const auto& [range, density] : density_rows(scheme.parts[s].density)) add(range, density);
    }
  }
  return tables.text() + "Each density is $0$ outside the ranges that are listed.\n";
}

/// The widest number in each cell's column.
std::vector<double> column_widths(const Mixture& mixture, const std::vector<Exact>& knots) {
  std::vector<double> widths;
  for (std::size_t cell = 0; cell + 1 < knots.size(); ++cell) {
    double widest = std::max(LatexMath(knots[cell]).width(), LatexMath(knots[cell + 1]).width());
    for (const Scheme& scheme : mixture.schemes()) {
      for (const Part& part : scheme.parts) {
        widest = std::max({widest, LatexMath(part.density.value(knots[cell], Side::right)).width(),
                           LatexMath(part.density.value(knots[cell + 1], Side::left)).width()});
      }
    }
    widths.push_back(widest);
  }
  return widths;
}

/// For densities that are linear between common knots: a column for each of the cells from `first` up to `end`.
std::string table_by_cells(const Mixture& mixture, const std::vector<Exact>& knots, std::size_t first,
                           std::size_t end) {
  const auto two_rows = [&](std::string upper, std::string lower, const auto& value) {
    for (std::size_t cell = first; cell < end; ++cell) {
      upper += " & " + LatexMath(value(knots[cell], Side::right)).one_line();
      lower += " & " + LatexMath(value(knots[cell + 1], Side::left)).one_line();
    }
    return upper + " \\\\\n" + lower;
  };
  Tables tables("l" + std::string(end - first, 'r'),
                two_rows("$u$ from", "\\phantom{$u$} to", [](const Exact& u, Side) { return u; }));
  for (const Scheme& scheme : mixture.schemes()) {
    add_spanning(tables, end - first + 1, scheme_heading(scheme));
    for (const LatexMath& row : formula_rows(scheme)) add_spanning(tables, end - first + 1, row);
    for (std::size_t s = 0; s < scheme.parts.size(); ++s) {
      const Part& part = scheme.parts[s];
      std::string amount;
      if (scheme.states_amount(s)) {
        amount = fmt::format("\\quad {} {}", scheme.traits().amount_key(), LatexMath(part.amount).one_line());
      }
      const auto value = [&part](const Exact& u, Side side) { return part.density.value(u, side); };
      if (scheme.formula) add_spanning(tables, end - first + 1, part_heading(scheme, s));
      tables.add((s == 0 ? "" : "\\noalign{\\smallskip}") +
                     two_rows(scheme.formula ? "" : part_label(scheme, s), amount, value),
                 2);
    }
  }
  return tables.text();
}

/// As many columns go into a table as fit the line. Nothing if a number is too wide for such a table.
std::optional<std::string> tables_by_cells(const Mixture& mixture, const std::vector<Exact>& knots) {
  constexpr double kAmountKeyWidth = 9;  // Of "length", and its indent.
  double label_width = kLabelWidth;
  for (const Scheme& scheme : mixture.schemes()) {
    for (std::size_t s = 0; s < scheme.parts.size() && scheme.states_amount(s); ++s) {
      label_width = std::max({label_width, kAmountKeyWidth + LatexMath(scheme.parts[s].amount).width(),
                              static_cast<double>(part_label(scheme, s).size())});
    }
  }
  const std::vector<double> widths = column_widths(mixture, knots);
  if (std::max(label_width - kAmountKeyWidth, *std::max_element(widths.begin(), widths.end())) > kWidestInCell)
    return std::nullopt;
  std::string text;
  for (std::size_t first = 0, end = 0; first < widths.size(); first = end) {
    double used = label_width + kColumnGap;
    while (end < widths.size() && (used += widths[end] + kColumnGap) <= kLineWidth) ++end;
    text += table_by_cells(mixture, knots, first, end);
  }
  return text + "In each column a threshold density runs linearly from its upper entry to its lower one.\n";
}

/// Whether all densities are linear, with many pieces and mostly the same knots.
bool is_tabulated(const Mixture& mixture, const std::vector<Exact>& knots) {
  std::size_t pieces = 0;
  std::size_t parts = 0;
  for (const Scheme& scheme : mixture.schemes()) {
    for (const Part& part : scheme.parts) {
      const std::vector<Piece>& own = part.density.pieces();
      if (own.empty() || std::any_of(own.begin(), own.end(), [](const Piece& p) { return p.polynomial.size() > 2; }))
        return false;
      pieces += own.size();
      ++parts;
    }
  }
  return pieces > 12 && parts * (knots.size() - 1) < 4 * pieces;
}

}  // namespace

std::string mixture_math(const Mixture& mixture, std::size_t most_rows) {
  std::vector<std::string> rows;
  const auto add = [&rows](const LatexMath& left, const LatexMath& right) {
    rows.push_back(left.latex() + " & " + right.latex());
  };
  for (std::size_t j = 0; j < mixture.schemes().size() && rows.size() <= most_rows; ++j) {
    const Scheme& scheme = mixture.schemes()[j];
    add(scheme_heading(scheme), {});
    for (const LatexMath& row : formula_rows(scheme)) add({}, row);
    for (std::size_t s = 0; s < scheme.parts.size(); ++s) {
      if (names_its_parts(scheme)) add(part_heading(scheme, s), {});
      for (const auto& [range, density] : density_rows(scheme.parts[s].density)) add(range, density);
    }
  }
  if (rows.size() > most_rows) {
    rows.resize(most_rows);
    rows.emplace_back("\\vdots &");
  }
  return fmt::format("\\begin{{array}}{{ll}} {} \\end{{array}}", fmt::join(rows, " \\\\{} "));
}

std::string mixture_latex(const Config& config, const std::optional<Exact>& ratio) {
  const std::vector<Exact> knots = config.mixture.knots();
  std::string text;
  if (!config.name.empty()) {
    const std::string name = latex_text(config.name.substr(0, kLongestName));
    text =
        "{\\raggedright\\paragraph{" + name + (config.name.size() > kLongestName ? "\\dots" : "") + "}\\mbox{}\\par}\n";
  }
  const std::optional<std::string> by_cells =
      is_tabulated(config.mixture, knots) ? tables_by_cells(config.mixture, knots) : std::nullopt;
  text += by_cells ? *by_cells : table_by_pieces(config.mixture);
  const bool has_formula = config.mixture.has_formula();
  if (has_formula)
    text +=
        "In a term, $v$ runs over the other $k - 1$ coordinates. A formula's cut density is its term at $u = u_1$ plus "
        "its term at $u = u_2$.\n";
  if (!ratio) return text;
  const std::string instances =
      config.terminals.is_any() ? "any number of terminals" : "$" + config.terminals.text() + "$ terminals";
  return text + fmt::format(R"(
\medskip\noindent\textbf{{Theorem.}}
{{\sloppy\itshape {}Take a graph with nonnegative edge weights and {}, and a solution of the
relaxation of C\u{{a}}linescu, Karloff and Rabani. Draw one of the schemes above, with its weight as the probability,
and round the solution with it. The result is a multiway cut whose expected weight is at most
{} times the value of the solution.\par}}

\medskip\noindent The bound is proved by the program cutdensity, not peer reviewed.
)",
                            has_formula ? "Assume that each formula above is the cut density of a rounding scheme; the "
                                          "bound is about the given formula.\n"
                                        : "",
                            instances, fmt::join(LatexMath(*ratio).lines(kLineWidth / 2), " \\newline\n"));
}

}  // namespace cutdensity
