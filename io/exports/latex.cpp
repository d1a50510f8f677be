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

}  // namespace

std::string latex_text(std::string_view text) {
  const std::map<char, const char*> commands = {
      {'\\', "\\textbackslash{}"}, {'~', "\\textasciitilde{}"}, {'^', "\\textasciicircum{}"}, {'<', "\\textless{}"},
      {'>', "\\textgreater{}"},    {'|', "\\textbar{}"},        {'"', "\\texttt{\"}"}};
  const std::string clean = printable(text);
  constexpr std::size_t kLongestWord = 16;  // So many of the widest letters still fit a line.
  std::string latex;
  for (std::size_t i = 0, unbroken = 0; i < clean.size();) {
    const auto [code, length] = first_code_point(std::string_view(clean).substr(i));
    unbroken = code == ' ' ? 0 : unbroken + 1;
    if (unbroken > kLongestWord || (length > 1 && !has_default_glyph(code))) {
      latex += "\\allowbreak{}";
      unbroken = 1;
    }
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

}  // namespace cutdensity
