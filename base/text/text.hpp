#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace cutdensity {

struct CodePoint {
  std::uint32_t value = 0;
  std::size_t length = 0;  ///< In bytes; 0 if they are not UTF-8.
};

/// Needs a text that is not empty.
CodePoint first_code_point(std::string_view text);

/// A file's bytes as UTF-8 with "\n" line ends. Reads UTF-8, UTF-16 and UTF-32, with or without a byte-order mark
/// for the first two, and takes anything else as Windows-1252. Throws InputError, naming the file, for binary data.
std::string decode_text(std::string_view bytes, const std::string& file);

/// Without blanks at either end, the no-break space included.
std::string_view trimmed(std::string_view text);

/// A keyword as users may type it, in the one spelling that the program knows: lower case, with "-" for "_" and " ".
std::string keyword_of(std::string_view text);

/// The index of `word` among the keywords. Otherwise throws InputError, which suggests the nearest one.
std::size_t choose_keyword(std::string_view word, const std::vector<std::string>& keywords, const std::string& what);

/// Valid UTF-8 that cannot steer a terminal: control and direction characters become visible escapes.
std::string printable(std::string_view text);

/// Printable, in quotes, and cut short if it is long.
std::string in_quotes(std::string_view text);

/// One word of a shell command, in quotes if it needs them.
std::string shell_word(const std::string& text);

}  // namespace cutdensity
