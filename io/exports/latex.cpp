#include "io/exports/latex.hpp"

#include <fmt/format.h>

#include <map>

#include "base/text/text.hpp"

namespace cutdensity {
namespace {

/// Accented Latin letters, which LaTeX reads as UTF-8.
bool has_default_glyph(std::uint32_t code) {
  constexpr std::u32string_view kOthers = U"ĆćČčĎďĚěŁłŃńŇňŐőŘřŚśŠšŤťŮůŰűŹźŻżŽžĂăĞğİıŞşŒœ–—‘’“”";
  constexpr std::u32string_view kLacking = U"ÐÞðþ";
  const auto letter = static_cast<char32_t>(code);
  return (code >= 0xC0 && code <= 0xFF && kLacking.find(letter) == std::u32string_view::npos) ||
         kOthers.find(letter) != std::u32string_view::npos;
}

/// "p", "p/q" or a decimal, without a sign.
std::string latex_rational(const std::string& text) {
  const std::size_t bar = text.find('/');
  return bar == std::string::npos ? text : "\\frac{" + text.substr(0, bar) + "}{" + text.substr(bar + 1) + "}";
}

}  // namespace

std::string latex_text(std::string_view text) {
  const std::map<char, const char*> commands = {
      {'\\', "\\textbackslash{}"}, {'~', "\\textasciitilde{}"}, {'^', "\\textasciicircum{}"}, {'<', "\\textless{}"},
      {'>', "\\textgreater{}"},    {'|', "\\textbar{}"},        {'"', "\\texttt{\"}"}};
  const std::string clean = printable(text);
  std::string latex;
  for (std::size_t i = 0; i < clean.size();) {
    const auto first = static_cast<unsigned char>(clean[i]);
    const std::size_t length = first < 0x80 ? 1 : (first < 0xE0 ? 2 : (first < 0xF0 ? 3 : 4));
    std::uint32_t code = length == 1 ? first : first & (0x7FU >> length);
    for (std::size_t j = 1; j < length; ++j) code = code << 6U | (static_cast<unsigned char>(clean.at(i + j)) & 0x3FU);
    if (length > 1) {
      latex += has_default_glyph(code) ? clean.substr(i, length) : fmt::format("[U+{:04X}]", code);
    } else if (commands.contains(clean[i])) {
      latex += commands.at(clean[i]);
    } else {
      latex += std::string(std::string_view("#$%&_{}").find(clean[i]) != std::string_view::npos ? "\\" : "") + clean[i];
    }
    i += length;
  }
  return latex;
}

std::string latex_number(const Exact& x) {
  const std::string text = x.radicand() == 0 ? x.text() : x.canonical();
  std::string latex;
  for (std::size_t start = 0, end = 0; start < text.size(); start = end) {
    end = std::min(text.find_first_of("+-", start + 1), text.size());
    if (text[start] == '+' || text[start] == '-') latex += text[start++];
    const std::size_t root = std::min(text.find("*sqrt", start), end);
    const std::string factor = text.substr(start, root - start);
    if (root == end || factor != "1") latex += latex_rational(factor);
    if (root < end) latex += fmt::format("\\sqrt{{{}}}", x.radicand());
  }
  return latex;
}

}  // namespace cutdensity
