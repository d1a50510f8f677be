// For the formats that are read line by line.
#pragma once

#include "base/text/text.hpp"
#include "tools/graphs/graph_builder.hpp"

namespace cutdensity {

using Words = std::vector<std::string>;

/// Calls visit(words, line number) for every line, empty ones too. A comment at the end of a
/// line is left off.
template <class Visit>
void for_each_line(const GraphBuilder& builder, const Visit& visit) {
  const std::string separators = {' ', '\t', ';', builder.options.separator.value_or(' ')};
  std::string_view text = builder.text();
  Words words;
  for (std::size_t number = 1; !text.empty(); ++number) {
    if (number % 1024 == 0) builder.control.throw_if_stopped();
    const std::size_t length = std::min(text.find('\n'), text.size());
    words.clear();
    for (std::string_view line = trimmed(text.substr(0, length));
         !line.empty() && words.size() <= 2 * GraphBuilder::kMostVertices + 1024;) {
      if (!words.empty() && (line[0] == '#' || line[0] == '%')) break;
      const std::size_t end = std::min(line.find_first_of(separators), line.size());
      if (end > 0) words.emplace_back(line.substr(0, end));
      line.remove_prefix(std::min(end + 1, line.size()));
    }
    visit(words, number);
    text.remove_prefix(std::min(length + 1, text.size()));
  }
}

inline void require_words(const GraphBuilder& builder, const Words& words, std::size_t least, std::size_t most,
                          const char* form, std::size_t line) {
  if (words.size() >= least && words.size() <= most) return;
  const bool has_commas = !words.empty() && words[0].find(',') != std::string::npos;
  builder.fail(line, std::string("expected a line of the form: ") + form +
                         (has_commas ? "; for commas give --separator ," : ""));
}

/// A count that a header declares, and where.
struct Declared {
  std::size_t count = 0;
  std::size_t line = 0;
};

}  // namespace cutdensity
