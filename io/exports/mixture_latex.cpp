#include <fmt/format.h>

#include "io/exports/latex.hpp"
#include "io/exports/mixture_table.hpp"

namespace cutdensity {
namespace {

constexpr std::size_t kRowsOnPage = 40;
constexpr std::size_t kMostColumns = 8;

std::string math(const Exact& x) { return "$" + latex_number(x) + "$"; }

std::string latex_factor(const Exact& x) {
  const std::string text = latex_number(x);
  return text.find_first_of("+-") != std::string::npos ? "(" + text + ")" : text;
}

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
  std::string note;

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
    note = "all divided by " + math(scale);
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

std::string part_cell(const Scheme& scheme, std::size_t s) {
  std::string cell = part_label(scheme, s);
  if (scheme.states_amount(s))
    cell += fmt::format(", {} {}", scheme.traits().amount_key(), math(scheme.parts[s].amount));
  return cell;
}

/// A row for each piece.
std::string table_by_pieces(const Mixture& mixture) {
  Tables tables("llll", "scheme & weight & $u$ in & threshold density");
  const auto power = [](std::size_t j) { return j == 1 ? " u" : fmt::format(" u^{{{}}}", j); };
  for (const Scheme& scheme : mixture.schemes()) {
    std::string start = title_of(scheme.type) + " & " + math(scheme.weight);
    const auto add = [&](const std::string& cells) { tables.add(std::exchange(start, " &") + " & " + cells); };
    if (scheme.parts.empty() || scheme.traits().list != nullptr) add("&");
    for (std::size_t s = 0; s < scheme.parts.size(); ++s) {
      const ThresholdDensity& density = scheme.parts[s].density;
      if (scheme.traits().list != nullptr) start = "\\quad " + part_cell(scheme, s) + " &";
      if (const auto& a = density.exponent())
        add(fmt::format("$[0, 1]$ & ${} u^{{{}}}$", latex_factor(*a), latex_number(*a - 1)));
      const ShownDensity shown(density);
      for (const Piece& piece : density.pieces()) {
        if (piece.polynomial.is_zero()) continue;
        add(fmt::format("$[{}, {}]$ & ${}$", latex_number(piece.from), latex_number(piece.to),
                        polynomial_text(shown.scale * piece.polynomial, latex_factor, power)));
      }
      if (!shown.note.empty()) add("& " + shown.note);
    }
  }
  return tables.text() + "Each density is $0$ outside the ranges that are listed.\n";
}

/// For densities that are linear between common knots: a column for each cell.
std::string table_by_cells(const Mixture& mixture, const std::vector<Exact>& knots) {
  std::string text;
  for (std::size_t first = 0; first + 1 < knots.size(); first += kMostColumns) {
    const std::size_t end = std::min(first + kMostColumns, knots.size() - 1);
    std::string head = "$u$ from";
    std::string second = "\\phantom{$u$} to";
    for (std::size_t cell = first; cell < end; ++cell) {
      head += " & " + math(knots[cell]);
      second += " & " + math(knots[cell + 1]);
    }
    Tables tables("l" + std::string(end - first, 'r'), head.append(" \\\\\n").append(second));
    for (const Scheme& scheme : mixture.schemes()) {
      std::string rows = fmt::format("\\multicolumn{{{}}}{{l}}{{\\textbf{{{}}}, weight {}}}", end - first + 1,
                                     title_of(scheme.type), math(scheme.weight));
      if (scheme.parts.empty()) tables.add(rows);
      for (std::size_t s = 0; s < scheme.parts.size(); ++s) {
        std::string left = part_label(scheme, s);
        std::string right = scheme.states_amount(s) ? "\\quad " + part_cell(scheme, s).substr(left.size() + 2) : "";
        for (std::size_t cell = first; cell < end; ++cell) {
          left += " & " + math(scheme.parts[s].density.value(knots[cell], Side::right));
          right += " & " + math(scheme.parts[s].density.value(knots[cell + 1], Side::left));
        }
        tables.add(fmt::format("{}{} \\\\\n{}", s == 0 ? rows + " \\\\\n" : "\\noalign{\\smallskip}", left, right),
                   s == 0 ? 3 : 2);
      }
    }
    text += tables.text();
  }
  return text + "In each column a threshold density runs linearly from its upper entry to its lower one.\n";
}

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

std::string mixture_latex(const Config& config, const std::optional<Exact>& ratio) {
  const std::vector<Exact> knots = config.mixture.knots();
  std::string text = config.name.empty() ? "" : "\\paragraph{" + latex_text(config.name) + "}\\mbox{}\n";
  text += is_tabulated(config.mixture, knots) ? table_by_cells(config.mixture, knots) : table_by_pieces(config.mixture);
  if (!ratio) return text;
  const std::string instances =
      config.terminals.is_any() ? "any number of terminals" : "$" + config.terminals.text() + "$ terminals";
  return text + fmt::format(R"(
\medskip\noindent\textbf{{Theorem.}}
\textit{{Take a graph with nonnegative edge weights and {}, and a solution of the
relaxation of C\u{{a}}linescu, Karloff and Rabani. Draw one of the schemes above, with its weight as the probability,
and round the solution with it. The result is a multiway cut whose expected weight is at most
{} times the value of the solution.}}

\medskip\noindent The bound is proved by the program cutdensity, not peer reviewed.
)",
                            instances, math(*ratio));
}

}  // namespace cutdensity
