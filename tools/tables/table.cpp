#include "tools/tables/table.hpp"

#include <algorithm>
#include <array>

#include "base/support/errors.hpp"
#include "base/text/text.hpp"

namespace cutdensity {
namespace {

constexpr std::size_t kMostFields = 10'000;

bool begins_comment(std::string_view line) {
  return line.starts_with('#') || line.starts_with('%') || line.starts_with("//") || line.starts_with("```");
}

/// The length of the CSV field in quotes with which the text begins, or 0.
std::size_t quoted_length(std::string_view text) {
  std::size_t end = 0;
  while (text.substr(end).starts_with('"')) {
    end = text.find('"', end + 1) + 1;
    if (end == 0) break;
  }
  return end;
}

/// Takes a line, with one mark in place of each field that stands in quotes or brackets.
std::string take_outline(std::string_view& text) {
  constexpr std::size_t kLongest = 100'000;  // The start of a line tells enough.
  std::string outline;
  while (!text.empty() && text[0] != '\n') {
    const bool starts_field = outline.empty() || std::string_view(" \t;,|").find(outline.back()) != text.npos;
    const bool may_enclose = starts_field && outline.size() < kLongest && !begins_comment(outline);
    const std::size_t length = may_enclose ? std::max(quoted_length(text), bracketed_length(text)) : 0;
    outline += length > 0 ? '"' : text[0];
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  text.remove_prefix(text.empty() ? 0 : 1);
  return outline;
}

/// The first separator that occurs, outside quotes and brackets, in most of the first lines.
char guess_separator(std::string_view text) {
  constexpr std::string_view kCandidates = "\t;,|";
  constexpr std::size_t kComma = kCandidates.find(',');
  constexpr std::size_t kSampledLines = 50;
  std::array<std::size_t, kCandidates.size()> lines_with = {};
  std::size_t lines = 0;
  std::size_t comma_in_third_word = 0;
  while (!text.empty() && lines < kSampledLines) {
    const std::string outside = take_outline(text);
    const std::string_view line = trimmed(outside);
    if (line.empty() || begins_comment(line)) continue;
    ++lines;
    for (std::size_t i = 0; i < kCandidates.size(); ++i)
      lines_with[i] += line.find(kCandidates[i]) != std::string_view::npos ? 1 : 0;
    // "a b 0,5" has a decimal comma, not two fields.
    const std::size_t last_word = line.rfind(' ') + 1;
    const bool ends_in_number = line.find_first_not_of("0123456789,", last_word) == std::string_view::npos;
    if (ends_in_number && line.find(',') > last_word && line.find(',') != std::string_view::npos &&
        line.find(' ') + 1 < last_word)
      ++comma_in_third_word;
  }
  if (lines == 0) return TableReader::kBlanks;
  if (comma_in_third_word == lines_with[kComma]) lines_with[kComma] = 0;
  for (std::size_t i = 0; i < kCandidates.size(); ++i) {
    if (lines_with[i] == lines) return kCandidates[i];
  }
  const auto* most = std::max_element(lines_with.begin(), lines_with.end());
  const std::size_t tie = most == lines_with.begin() ? 1 : 0;  // Tabs among blanks are blanks.
  return 2 * *most >= lines + tie ? kCandidates[static_cast<std::size_t>(most - lines_with.begin())]
                                  : TableReader::kBlanks;
}

}  // namespace

std::size_t python_string_length(std::string_view text) {
  if (!text.starts_with('\'') && !text.starts_with('"')) return 0;
  for (std::size_t i = 1; i < text.size() && text[i] != '\n'; i += text[i] == '\\' ? 2 : 1) {
    if (text[i] == text[0]) return i + 1;
  }
  return 0;
}

std::size_t bracketed_length(std::string_view text) {
  constexpr std::size_t kLongest = 2000;
  text = text.substr(0, kLongest);
  const std::size_t start = number_function_length(text);
  if (text.substr(start, 1).find_first_of("{(") != 0) return 0;
  const char opener = text[start];
  const char closer = opener == '{' ? '}' : ')';
  int depth = 0;
  for (std::size_t i = start; i < text.size() && text[i] != '\n'; ++i) {
    depth += text[i] == opener ? 1 : (text[i] == closer ? -1 : 0);
    if (depth == 0) return i + 1;
    i += std::max<std::size_t>(python_string_length(text.substr(i)), 1) - 1;
  }
  return 0;
}

TableReader::TableReader(std::string_view text, std::string file, std::optional<char> separator)
    : rest_(text), file_(std::move(file)) {
  if (text.size() > 5 && text.starts_with("sep=") && text[5] == '\n') {  // A spreadsheet's own hint.
    separator = text[4];
    rest_.remove_prefix(5);
  }
  separator_ = separator ? *separator : guess_separator(rest_);
}

void TableReader::fail(std::size_t line, const std::string& cause) const {
  throw InputError(file_ + ":" + std::to_string(line) + ": " + cause);
}

/// In CSV a name may begin with #, so such a line is a comment only if a blank follows or it has one field.
bool TableReader::at_comment() const {
  const std::string_view line = trimmed(rest_.substr(0, rest_.find('\n')));
  if (!begins_comment(line)) return false;
  const std::size_t after = line.find_first_not_of("#%/");
  return separator_ == kBlanks || after == std::string_view::npos || line[after] == ' ' ||
         line.find(separator_) == std::string_view::npos;
}

std::optional<TableRow> TableReader::next() {
  while (!rest_.empty()) {
    if (at_comment()) rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
    TableRow row = take_row();
    // Tabs that only align a list of words.
    if (separator_ == '\t' && row.fields.size() > 3 && !row.fields[0].empty()) std::erase(row.fields, "");
    if (!row.fields.empty()) return row;
  }
  return std::nullopt;
}

std::optional<TableRow> TableReader::next_as_written() {
  while (!rest_.empty()) {
    const std::string_view line = rest_.substr(0, rest_.find('\n'));
    if (!begins_comment(trimmed(line))) {
      TableRow row = take_row();
      if (!row.fields.empty()) return row;
      continue;
    }
    // A comment ends with its line, whatever quotes it has.
    rest_.remove_prefix(std::min(line.size() + 1, rest_.size()));
    TableRow row = {0, {std::string(trimmed(line))}};
    if (line.size() < kMostFields && std::count(line.begin(), line.end(), '"') % 2 == 0) {
      try {
        row = TableReader(line, file_, separator_).take_row();
      } catch (const InputError&) {
        row.fields.resize(1);
      }
    }
    row.line = line_++;
    row.is_marked = true;
    return row;
  }
  return std::nullopt;
}

TableRow TableReader::take_row() {
  TableRow row = {line_, {}, rest_.starts_with('"')};
  while (!rest_.empty() && rest_[0] != '\n') {
    const bool is_quoted = trimmed(rest_.substr(0, 2)).starts_with('"');
    std::string field = take_field();
    if (separator_ != kBlanks || is_quoted || !field.empty()) row.fields.push_back(std::move(field));
    if (row.fields.size() > kMostFields) fail(row.line, "more than the limit of 10,000 fields in a row");
    if (separator_ == kBlanks && (rest_.starts_with("# ") || rest_.starts_with("% ")))
      rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
  }
  rest_.remove_prefix(rest_.empty() ? 0 : 1);
  ++line_;
  while (!row.fields.empty() && row.fields.back().empty()) row.fields.pop_back();
  return row;
}

/// Takes a field and the separator after it.
std::string TableReader::take_field() {
  const auto is_separator = [this](char c) { return c == separator_ || (separator_ == kBlanks && c == '\t'); };
  while (rest_.starts_with(' ')) rest_.remove_prefix(1);
  std::string field;
  const std::size_t first_line = line_;
  const bool quoted = rest_.starts_with('"');
  for (rest_.remove_prefix(quoted ? 1 : 0); quoted; rest_.remove_prefix(1)) {
    if (rest_.empty()) fail(first_line, "a quote is never closed");
    if (rest_[0] == '"') {
      rest_.remove_prefix(1);
      if (!rest_.starts_with('"')) break;
    }
    if (rest_[0] == '\n') ++line_;
    field += rest_[0];
  }
  std::size_t length = quoted ? 0 : bracketed_length(rest_);
  while (length < rest_.size() && rest_[length] != '\n' && !is_separator(rest_[length])) ++length;
  field += trimmed(rest_.substr(0, length));
  rest_.remove_prefix(length + (length < rest_.size() && rest_[length] != '\n' ? 1 : 0));
  return field;
}

std::string csv_text(std::string_view text) {
  const std::string_view start = trimmed(text);
  std::string field = start.find_first_of("=+-@") == 0 || text.find_first_of("\t\r\n") == 0 ? "'" : "";
  for (const char c : text) field += c == '"' ? "\"\"" : std::string(1, c);
  const bool plain = field.find_first_of(",;\"\t\r\n") == std::string::npos && start.size() == text.size();
  return plain ? field : "\"" + field + "\"";
}

}  // namespace cutdensity
