#include "tools/graphs/lookalikes.hpp"

#include <unordered_map>

#include "base/text/text.hpp"

namespace cutdensity {
namespace {

/// Whether one of U+0300 to U+036F begins here.
bool is_combining_mark(std::string_view text) {
  return text.starts_with('\xCC') || (text.starts_with('\xCD') && static_cast<unsigned char>(text[1]) < 0xB0);
}

/// Each letter that has an accent, in either encoding, becomes "?".
std::string without_accents(std::string_view name) {
  std::string plain;
  for (; !name.empty(); name.remove_prefix(1)) {
    const auto byte = static_cast<unsigned char>(name[0]);
    if (is_combining_mark(name) && !plain.empty()) {
      plain.back() = '?';
    } else if (byte < 0x80 || byte >= 0xC0) {
      plain += byte < 0x80 ? name[0] : '?';
    }
  }
  return plain;
}

bool has_combining_mark(std::string_view name) {
  while (!name.empty() && !is_combining_mark(name)) name.remove_prefix(1);
  return !name.empty();
}

/// Full-width forms become ASCII, and so do the Cyrillic and Greek letters that print as Latin ones.
std::string in_latin_letters(std::string_view name) {
  constexpr std::string_view kTwins = "АВЕКМНОРСТХаеорсухіΑΒΕΖΗΙΚΜΝΟΡΤΥΧο";  // Two bytes each.
  constexpr std::string_view kLatin = "ABEKMHOPCTXaeopcyxiABEZHIKMNOPTYXo";
  static_assert(kTwins.size() == 2 * kLatin.size());
  constexpr char32_t kFullWidthOffset = U'Ａ' - U'A';
  std::string latin;
  while (!name.empty()) {
    const CodePoint letter = first_code_point(name);
    const std::string_view bytes = name.substr(0, std::max<std::size_t>(letter.length, 1));
    const std::size_t twin = letter.length == 2 ? kTwins.find(bytes) : std::string_view::npos;
    if (letter.value >= U'！' && letter.value <= U'～') {
      latin += static_cast<char>(letter.value - kFullWidthOffset);
    } else if (letter.value == U'\u3000' || (letter.value >= U'\u2000' && letter.value <= U'\u200A')) {  // Blanks.
      latin += ' ';
    } else {
      latin += twin != std::string_view::npos ? kLatin.substr(twin / 2, 1) : bytes;
    }
    name.remove_prefix(bytes.size());
  }
  return latin;
}

std::string spelling_key(const std::string& name) {
  std::string key = keyword_of(in_latin_letters(name));
  for (const std::string_view invisible :
       {"\xE2\x80\x8B", "\xE2\x80\x8E", "\xE2\x80\x8F", "\xEF\xBB\xBF", "\xC2\xAD", "'"}) {
    for (std::size_t at = key.find(invisible); at != std::string::npos; at = key.find(invisible, at))
      key.erase(at, invisible.size());
  }
  if (key.find_first_not_of("+0123456789.") == std::string::npos) {
    if (key.find('.') != std::string::npos) key.erase(key.find_last_not_of('0') + 1);
    key.erase(0, key.find_first_not_of("+0"));
  }
  return key.erase(key.find_last_not_of('.') + 1);
}

}  // namespace

std::vector<std::string> lookalike_notes(const std::vector<std::string>& names, const Control& control) {
  constexpr std::size_t kMostNotes = 3;
  std::vector<std::string> notes;
  const auto note = [&notes](const std::string& a, const std::string& b, const char* cause) {
    if (notes.size() < kMostNotes)
      notes.push_back(in_quotes(a) + " and " + in_quotes(b) + " look alike, but are two vertices" + cause);
  };
  const auto is_plain_number = [](const std::string& name) {
    return name.find_first_not_of("0123456789") == std::string::npos && (name[0] != '0' || name.size() == 1);
  };
  if (std::all_of(names.begin(), names.end(), is_plain_number)) return notes;
  std::unordered_map<std::string, const std::string*> seen;
  std::unordered_map<std::string, const std::string*> decomposed;
  for (const std::string& name : names) {
    if (seen.size() % 1024 == 1023) control.throw_if_stopped();
    const auto [first, is_new] = seen.try_emplace(spelling_key(name), &name);
    if (!is_new) note(*first->second, name, ".");
    if (has_combining_mark(name)) decomposed.emplace(without_accents(name), &name);
  }
  for (std::size_t i = 0; i < names.size() && !decomposed.empty(); ++i) {
    const auto twin = decomposed.find(without_accents(names[i]));
    if (twin != decomposed.end() && !has_combining_mark(names[i]))
      note(names[i], *twin->second, ": Unicode has two forms for a letter with an accent.");
  }
  return notes;
}

}  // namespace cutdensity
