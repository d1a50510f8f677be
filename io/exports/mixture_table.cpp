#include "io/exports/mixture_table.hpp"

#include <fmt/format.h>

#include "densities/formula/formula.hpp"

namespace cutdensity {
namespace {

std::string factor_text(const Exact& x) { return x.radicand() != 0 ? "(" + x.text() + ")" : x.text(); }

std::string polynomial_text(const Polynomial& p) {
  std::string text;
  for (std::size_t j = 0; j < p.size(); ++j) {
    if (p[j].is_zero()) continue;
    text += text.empty() ? (p[j].sign() < 0 ? "-" : "") : (p[j].sign() < 0 ? " - " : " + ");
    if (j == 0 || abs(p[j]) != 1) text += factor_text(abs(p[j])) + (j > 0 ? " " : "");
    if (j > 0) text += j == 1 ? "u" : "u^" + std::to_string(j);
  }
  return text.empty() ? "0" : text;
}

std::string piece_text(const Piece& piece) {
  const Polynomial& p = piece.polynomial;
  if (p.size() == 2) return "linear, " + p(piece.from).text() + " to " + p(piece.to).text();
  return polynomial_text(p);
}

}  // namespace

std::string part_label(const Scheme& scheme, std::size_t part) {
  if (scheme.formula) return scheme.formula->curve_names[part] + "'";
  if (scheme.traits().states_places()) return fmt::format("turn {}, place {}", part + 1, scheme.parts[part].place + 1);
  const std::string_view list = scheme.traits().list != nullptr ? scheme.traits().list : "";
  return list.empty() ? "" : fmt::format("{} {}", list.substr(0, list.size() - 1), part + 1);
}

std::vector<std::vector<std::string>> mixture_rows(const Mixture& mixture) {
  std::vector<std::vector<std::string>> rows = {{"", "type", "weight", "part", "on", "density"}};
  for (std::size_t index = 0; index < mixture.schemes().size(); ++index) {
    const Scheme& scheme = mixture.schemes()[index];
    std::vector<std::string> start = {std::to_string(index + 1), name_of(scheme.type), scheme.weight.text(), ""};
    const auto add = [&](const std::string& range, const std::string& density) {
      rows.push_back(std::exchange(start, std::vector<std::string>(4)));
      rows.back().insert(rows.back().end(), {range, density});
    };
    if (scheme.formula) {
      start[3] = "term";
      add("", scheme.formula->text);
      for (const auto& [name, text] : scheme.formula->where) {
        start[3] = "where " + name;
        add("", text);
      }
    } else if (scheme.parts.empty()) {
      add("", "");
    }
    for (std::size_t s = 0; s < scheme.parts.size(); ++s) {
      const Part& part = scheme.parts[s];
      start[3] = part_label(scheme, s);
      if (scheme.states_amount(s)) start[3] += fmt::format(", {} {}", scheme.traits().amount_key(), part.amount.text());
      if (const auto& power = part.density.exponent()) add("[0, 1]", "distribution function u^(" + power->text() + ")");
      for (const Piece& piece : part.density.pieces()) {
        if (!piece.polynomial.is_zero()) add("[" + piece.from.text() + ", " + piece.to.text() + "]", piece_text(piece));
      }
    }
  }
  if (std::all_of(rows.begin() + 1, rows.end(), [](const auto& row) { return row[3].empty(); })) {
    for (std::vector<std::string>& row : rows) row.erase(row.begin() + 3);
  }
  return rows;
}

}  // namespace cutdensity
