#include "base/text/json_document.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "base/support/errors.hpp"
#include "base/text/text.hpp"

namespace cutdensity {
namespace {

bool is_punctuation(char c) { return c == ',' || c == ':' || c == '[' || c == ']' || c == '{' || c == '}'; }
bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_whole(std::string_view text) { return !text.empty() && text.find_first_not_of("-0123456789") == text.npos; }
bool begins_line_comment(std::string_view text) { return text.starts_with('#') || text.starts_with("//"); }

/// The length of the blank or the comment that begins the text: 0 if there is none, npos if it never ends.
std::size_t filler_length(std::string_view text) {
  if (text[0] == ' ' || text[0] == '\n' || text[0] == '\t') return 1;
  if (text.starts_with("\xC2\xA0")) return 2;
  if (begins_line_comment(text)) return std::min(text.find('\n'), text.size());
  if (!text.starts_with("/*")) return 0;
  const std::size_t end = text.find("*/", 2);
  return end == text.npos ? end : end + 2;
}

/// The string, the punctuation mark or the word that begins the text.
std::string_view first_token(std::string_view text) {
  std::size_t length = 1;
  if (text.starts_with('"')) {
    while (length < text.size() && text[length] != '"' && text[length] != '\n') length += text[length] == '\\' ? 2 : 1;
    return text.substr(0, length + 1);
  }
  if (text.empty() || is_punctuation(text[0])) return text.substr(0, 1);
  while (length < text.size() && !is_punctuation(text[length]) && text[length] != '"' &&
         filler_length(text.substr(length)) == 0)
    ++length;
  return text.substr(0, length);
}

bool looks_like_number(std::string_view token) {
  return token.substr(0, 1).find_first_of("0123456789+-.") == 0 || token.starts_with("−") || token.starts_with("√");
}

}  // namespace

/// Recursive descent. nlohmann's own parser cannot serve: it has no trailing commas and no .5, it rejects a number past
/// the range of a double, and it does not say where a value stands. It does decode the escapes of strings.
class JsonDocument::Parser {
 public:
  explicit Parser(JsonDocument& document) : document_(document), rest_(document.source_) {}

  void whole() {
    if (peek().empty()) fail("the file is empty but for comments");
    value({});
    if (!peek().empty()) fail("text after the end of the JSON value");
  }

 private:
  [[nodiscard]] std::uint32_t offset() const {
    return static_cast<std::uint32_t>(document_.source_.size() - rest_.size());
  }
  [[noreturn]] void fail(const std::string& cause) const { document_.fail_at(offset(), cause); }

  [[noreturn]] void fail_to_find(const std::string& expected) {
    const std::string_view token = peek();
    if (token.starts_with("“") || token.starts_with("”") || token.starts_with("'"))
      fail("JSON needs straight double quotes (\")");
    if (follows_decimal_comma()) document_.fail_at(offset() - 1, "a decimal comma; write a point, as in 0.5");
    fail(token.empty() ? "the file ends too early: expected " + expected
                       : "syntax error: expected " + expected + ", at " + in_quotes(token));
  }

  [[nodiscard]] bool follows_decimal_comma() const {
    const std::string& source = document_.source_;
    return offset() >= 2 && is_digit(source[offset()]) && source[offset() - 1] == ',' && is_digit(source[offset() - 2]);
  }

  /// Skips blanks and comments.
  std::string_view peek() {
    if (peeked_.data() == rest_.data()) return peeked_;
    for (std::size_t length = 0; !rest_.empty() && (length = filler_length(rest_)) > 0; rest_.remove_prefix(length)) {
      if (length == rest_.npos) fail("this comment never ends");
    }
    return peeked_ = first_token(rest_);
  }

  bool accept(std::string_view mark) {
    if (const std::string_view token = peek(); token.empty() || token[0] != mark[0] || token != mark) return false;
    rest_.remove_prefix(mark.size());
    return true;
  }

  Span keep(std::string_view text) {
    const Span span = {static_cast<std::uint32_t>(document_.strings_.size()), static_cast<std::uint32_t>(text.size())};
    document_.strings_ += text;
    return span;
  }

  Span string(std::string_view token) {
    const auto is_plain = [](char c) { return c != '\\' && static_cast<unsigned char>(c) >= ' '; };
    const bool is_literal =
        token.size() > 1 && token.back() == '"' && std::all_of(token.begin(), token.end(), is_plain);
    if (is_literal) {
      rest_.remove_prefix(token.size());
      return keep(token.substr(1, token.size() - 2));
    }
    const nlohmann::json decoded = nlohmann::json::parse(token, nullptr, /*allow_exceptions=*/false);
    if (decoded.is_discarded())
      fail("this string is not closed on its line, or has a tab or a bad escape; write a backslash as \\\\");
    rest_.remove_prefix(token.size());
    return keep(decoded.get_ref<const std::string&>());
  }

  /// 13//10 is a fraction in Julia, and 13#10 in Coq. Here they would be 13 and a comment.
  Span number(std::string_view token) {
    if (token[0] == '0' && token.size() > 1 && is_digit(token[1]) && follows_decimal_comma()) fail_to_find("");
    const std::string_view after = rest_.substr(token.size());
    const std::string_view comment = after.substr(std::min(after.find_first_not_of(" \t"), after.size()));
    if (begins_line_comment(comment)) {
      const std::string_view body = comment.substr(comment[0] == '#' ? 1 : 2);
      const std::string_view below = trimmed(body.substr(0, body.find_first_of(",]}#/\n")));
      const bool touches = comment.size() == after.size() && body.substr(0, 1).find_first_of("0123456789(") == 0;
      if (token.find('.') == token.npos && (touches || (is_whole(token) && is_whole(below)))) {
        fail(in_quotes(rest_.substr(0, static_cast<std::size_t>(below.data() - rest_.data()) + below.size())) +
             " has two readings: a fraction, or " + printable(token) + " and a comment; write " +
             in_quotes(std::string(token) + "/" + std::string(below)) + ", or move the comment");
      }
    }
    rest_.remove_prefix(token.size());
    return keep(token);
  }

  /// Fills in the node, which has its key and its place among its siblings.
  void value(Node node, std::size_t nesting = 0) {
    const std::string_view token = peek();
    const auto index = static_cast<std::uint32_t>(document_.nodes_.size());
    if (index == kMostValues) fail("more than the limit of 2,000,000 values");
    node.offset = offset();
    if (token == "{" || token == "[") {
      if (nesting == kMostNesting) fail("nesting deeper than the limit of 32");
      node.kind = token == "{" ? JsonKind::object : JsonKind::array;
    } else if (token.starts_with('"')) {
      node.kind = JsonKind::string;
      node.text = string(token);
    } else if (looks_like_number(token)) {
      node.kind = JsonKind::number;
      node.text = number(token);
    } else {
      if (token != "null" && token != "true" && token != "false") fail_to_find("a value, with text in double quotes");
      node.text = keep(token);
      accept(token);
    }
    document_.nodes_.push_back(node);
    if (node.kind == JsonKind::object || node.kind == JsonKind::array) entries(index, nesting + 1);
    document_.nodes_[index].end = static_cast<std::uint32_t>(document_.nodes_.size());
  }

  void entries(std::uint32_t parent, std::size_t nesting) {
    const bool is_object = peek() == "{";
    accept(is_object ? "{" : "[");
    const std::string_view closer = is_object ? "}" : "]";
    for (std::uint16_t position = 0; !accept(closer); ++position) {
      if (position == kMostEntries) {
        JsonValue(document_, parent)
            .fail(
                "more than the limit of 10,000 entries (a config takes 10,000 schemes, 4,096 pieces a density, and "
                "degree 16)");
      }
      Node node = {.position = position, .parent = parent};
      if (is_object) {
        if (!peek().starts_with('"')) fail_to_find("a key in double quotes");
        node.key = string(peek());
        if (!accept(":")) fail_to_find("\":\"");
      }
      value(node, nesting);
      if (!accept(",") && peek() != closer) fail_to_find("\",\" or " + in_quotes(closer));
    }
  }

  JsonDocument& document_;
  std::string_view rest_;
  std::string_view peeked_;  ///< The last token that was looked at.
};

JsonDocument::JsonDocument(std::string text, std::string file) : source_(std::move(text)), file_(std::move(file)) {
  strings_.reserve(source_.size());
  Parser(*this).whole();
}

std::string JsonDocument::place_of(std::size_t offset) const {
  const std::string_view before = std::string_view(source_).substr(0, offset);
  const std::string_view line = before.substr(before.rfind('\n') + 1);
  const auto column =
      std::count_if(line.begin(), line.end(), [](char c) { return (static_cast<std::uint8_t>(c) & 0xC0U) != 0x80; });
  return file_ + ":" + std::to_string(std::count(before.begin(), before.end(), '\n') + 1) + ":" +
         std::to_string(column + 1);
}

void JsonDocument::fail_at(std::size_t offset, const std::string& cause) const {
  throw InputError(place_of(offset) + ": " + cause);
}

JsonKind JsonValue::kind() const { return document_->nodes_[index_].kind; }

std::string_view JsonValue::text() const {
  const JsonDocument::Span span = document_->nodes_[index_].text;
  return std::string_view(document_->strings_).substr(span.begin, span.size);
}

std::string_view JsonValue::key() const {
  const JsonDocument::Span span = document_->nodes_[index_].key;
  return std::string_view(document_->strings_).substr(span.begin, span.size);
}

std::vector<JsonValue> JsonValue::entries(JsonKind expected, const char* description) const {
  if (kind() != expected) fail(std::string("expected ") + description);
  constexpr std::size_t kUsualEntries = 4;
  std::vector<JsonValue> entries;
  entries.reserve(kUsualEntries);
  for (std::uint32_t i = index_ + 1; i < document_->nodes_[index_].end; i = document_->nodes_[i].end)
    entries.emplace_back(*document_, i);
  return entries;
}

std::vector<std::optional<JsonValue>> JsonValue::members(const std::vector<std::string>& keys,
                                                         const char* description) const {
  std::vector<std::optional<JsonValue>> values(keys.size());
  for (const JsonValue& member : entries(JsonKind::object, description)) {
    std::size_t index = 0;
    try {
      index = choose_keyword(member.key(), keys, "key");
    } catch (const InputError& error) {
      member.fail(error.what());
    }
    if (values[index]) member.fail("duplicate key \"" + keys[index] + "\"");
    values[index] = member;
  }
  return values;
}

std::string JsonValue::place() const {
  std::string path;
  for (std::uint32_t i = index_; i != 0; i = document_->nodes_[i].parent) {
    const JsonDocument::Node& node = document_->nodes_[i];
    const bool in_array = document_->nodes_[node.parent].kind == JsonKind::array;
    path.insert(0, in_array ? "[" + std::to_string(node.position) + "]"
                            : "." + printable(JsonValue(*document_, i).key().substr(0, 40)));
  }
  return document_->place_of(document_->nodes_[index_].offset) +
         (path.empty() ? "" : ": " + path.substr(path[0] == '.' ? 1 : 0));
}

void JsonValue::fail(const std::string& cause) const { throw InputError(place() + ": " + cause); }

}  // namespace cutdensity
