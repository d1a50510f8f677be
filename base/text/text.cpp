#include "base/text/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <utility>

#include "base/support/errors.hpp"

namespace cutdensity {
namespace {

using namespace std::string_view_literals;

/// Null for UTF-8. Text that is mostly UTF-8 is damaged rather than in another encoding.
const char* byte_encoding_of(std::string_view text) {
  const bool marked = text.starts_with("\xEF\xBB\xBF");
  std::size_t sequences = 0;
  std::size_t strays = 0;
  while (!text.empty()) {
    const std::size_t length = first_code_point(text).length;
    sequences += length > 1 ? 1 : 0;
    strays += length == 0 ? 1 : 0;
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  if (strays == 0) return nullptr;
  return marked || sequences > strays ? "UTF-8" : "WINDOWS-1252";
}

const char* encoding_of(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE") || (bytes.size() >= 2 && bytes[0] != 0 && bytes[1] == 0)) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || (bytes.size() >= 2 && bytes[0] == 0 && bytes[1] != 0)) return "UTF-16BE";
  return byte_encoding_of(bytes);
}

std::string to_utf8(std::string_view bytes, const char* encoding, const std::string& file) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1)
    throw MachineError(file + ": this system cannot convert from " + encoding);
  std::string text(3 * bytes.size(), '\0');
  char* in = const_cast<char*>(bytes.data());  // iconv does not write through it.
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left != 0)
    throw InputError(fmt::format("{}: byte {}: not valid {} text; save the file as UTF-8", file,
                                 bytes.size() - in_left + 1, encoding));
  text.resize(text.size() - out_left);
  return text;
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      diagonal = std::exchange(row[j], std::min({row[j] + 1, row[j - 1] + 1, diagonal + (letter == b[j - 1] ? 0 : 1)}));
    }
  }
  return row.back();
}

}  // namespace

CodePoint first_code_point(std::string_view text) {
  const auto lead = static_cast<std::uint8_t>(text[0]);
  if (lead < 0x80) return {lead, 1};
  const std::size_t length = lead >= 0xF0 ? 4 : (lead >= 0xE0 ? 3 : 2);
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return {};
  std::uint32_t value = lead & (0x7FU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    const auto next = static_cast<std::uint8_t>(text[i]);
    if ((next & 0xC0U) != 0x80) return {};
    value = value << 6U | (next & 0x3FU);
  }
  const bool overlong = value < (length == 4 ? 0x10000U : (length == 3 ? 0x800U : 0x80U));
  if (overlong || value > 0x10FFFF || (value >= 0xD800 && value < 0xE000)) return {};
  return {value, length};
}

std::string decode_text(std::string_view bytes, const std::string& file) {
  const char* encoding = encoding_of(bytes);
  std::string text = encoding != nullptr ? to_utf8(bytes, encoding, file) : std::string(bytes);
  std::size_t from = 0;
  while (text.compare(from, 3, "\xEF\xBB\xBF") == 0) from += 3;
  text.erase(0, from);
  // Up to the first byte that needs attention, which most files lack, nothing moves.
  from = std::min({text.find('\0'), text.find('\r'), text.size()});
  std::size_t size = from;
  for (; from < text.size(); ++from) {
    if (text[from] == '\0') {
      const auto line = 1 + std::count(text.begin(), text.begin() + static_cast<std::ptrdiff_t>(size), '\n');
      throw InputError(fmt::format("{}:{}: a NUL byte; this is not a text file", file, line));
    }
    if (text[from] == '\r' && text[from + 1] == '\n') continue;
    text[size++] = text[from] == '\r' ? '\n' : text[from];
  }
  text.resize(size);
  if (text.ends_with('\x1A')) text.pop_back();  // The end-of-file mark of DOS.
  if (trimmed(text).empty()) throw InputError(file + ":1: the file is empty");
  return text;
}

std::string_view trimmed(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view blank : {" "sv, "\t"sv, "\n"sv, "\r"sv, "\xC2\xA0"sv}) {
      while (text.starts_with(blank)) text.remove_prefix(blank.size());
      while (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::string keyword_of(std::string_view text) {
  std::string keyword;
  for (text = trimmed(text); !text.empty(); text.remove_prefix(1)) {
    char letter = text[0];
    for (const std::string_view dash : {"_"sv, " "sv, "\xC2\xA0"sv, "–"sv, "−"sv}) {
      if (!text.starts_with(dash)) continue;
      letter = '-';
      text.remove_prefix(dash.size() - 1);
      break;
    }
    keyword += letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  }
  return keyword;
}

std::size_t choose_keyword(std::string_view word, const std::vector<std::string>& keywords, const std::string& what) {
  const auto exact = std::find(keywords.begin(), keywords.end(), word);
  if (exact != keywords.end()) return static_cast<std::size_t>(exact - keywords.begin());
  const std::string wanted = keyword_of(word).substr(0, 64);
  std::size_t nearest = 0;
  std::size_t least = SIZE_MAX;
  for (std::size_t i = 0; i < keywords.size(); ++i) {
    const std::string keyword = keyword_of(keywords[i]);
    if (keyword == wanted) return i;
    const std::size_t distance =
        keyword.find(wanted) != std::string::npos && wanted.size() > 3 ? 2 : edit_distance(wanted, keyword);
    if (distance < least) nearest = i;
    least = std::min(least, distance);
  }
  throw InputError(fmt::format("unknown {} {}; did you mean \"{}\"? The choices are: {}", what, in_quotes(word),
                               keywords[nearest], fmt::join(keywords, ", ")));
}

std::string printable(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const auto [code, length] = first_code_point(text);
    const bool is_direction = (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    if (length == 0) {
      shown += fmt::format("\\x{:02x}", static_cast<std::uint8_t>(text[0]));
    } else if (code < 0x20 || (code >= 0x7F && code < 0xA0) || is_direction || code == 0xFFFE || code == 0xFFFF) {
      shown += fmt::format("\\u{:04x}", code);
    } else {
      shown += text.substr(0, length);
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return shown;
}

std::string in_quotes(std::string_view text) {
  std::size_t size = std::min<std::size_t>(text.size(), 60);
  while (size < text.size() && size < 64 && (static_cast<std::uint8_t>(text[size]) & 0xC0U) == 0x80) ++size;
  return "\"" + printable(text.substr(0, size)) + (size < text.size() ? "...\"" : "\"");
}

std::string shell_word(const std::string& text) {
  if (text.find_first_not_of("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-.,/_") ==
      std::string::npos)
    return text;
  std::string word = "'";
  for (const char c : printable(text)) word += c == '\'' ? "'\\''" : std::string(1, c);
  return word + "'";
}

}  // namespace cutdensity
