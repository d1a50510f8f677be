#include "base/text/json_document.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "base/support/errors.hpp"
#include "base/text/text.hpp"

namespace cutdensity {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// The length of the blank or the comment that begins the text: 0 if there is none, npos if it never ends.
std::size_t filler_length(std::string_view text) {
  if (text[0] == ' ' || text[0] == '\n' || text[0] == '\t') return 1;
  if (text.starts_with("\xC2\xA0")) return 2;
  if (text[0] == '#' || text.starts_with("//")) return std::min(text.find('\n'), text.size());
  if (!text.starts_with("/*")) return 0;
  const std::size_t end = text.find("*/", 2);
  return end == std::string_view::npos ? end : end + 2;
}

bool is_punctuation(char c) { return c == ',' || c == ':' || c == '[' || c == ']' || c == '{' || c == '}'; }

std::size_t token_length(std::string_view text) {
  std::size_t length = 1;
  if (text[0] == '"') {
    while (length < text.size() && text[length] != '"' && text[length] != '\n') length += text[length] == '\\' ? 2 : 1;
    return std::min(length + 1, text.size());
  }
  if (is_punctuation(text[0])) return 1;
  while (length < text.size() && !is_punctuation(text[length]) && text[length] != '"' &&
         filler_length(text.substr(length)) == 0)
    ++length;
  return length;
}

bool looks_like_number(std::string_view token) {
  return is_digit(token[0]) || token[0] == '-' || token[0] == '+' || token[0] == '.' || token.starts_with("−") ||
         token.starts_with("√");
}

}  // namespace

/// Receives nlohmann's events. They come in the order of the tokens, which supply the places and the digits.
class JsonDocument::Builder : public nlohmann::json::json_sax_t {
 public:
  Builder(JsonDocument& document, const std::vector<Span>& tokens) : document_(document), tokens_(tokens) {}

  bool null() override { return add_token(JsonKind::other); }
  bool boolean(bool /*value*/) override { return add_token(JsonKind::other); }
  bool number_integer(number_integer_t /*value*/) override { return add_token(JsonKind::number); }
  bool number_unsigned(number_unsigned_t /*value*/) override { return add_token(JsonKind::number); }
  bool number_float(number_float_t /*value*/, const string_t& /*text*/) override { return add_token(JsonKind::number); }
  bool binary(binary_t& /*value*/) override { return false; }
  bool string(string_t& value) override { return add(JsonKind::string, value); }
  bool start_object(std::size_t /*size*/) override { return add(JsonKind::object, ""); }
  bool start_array(std::size_t /*size*/) override { return add(JsonKind::array, ""); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }
  bool key(string_t& value) override {
    key_ = keep(value);
    ++next_token_;
    return true;
  }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    const std::string& source = document_.source_;
    std::size_t offset = std::min(position, source.size() + 1) - 1;
    if (next_token_ < tokens_.size()) offset = std::min<std::size_t>(offset, tokens_[next_token_].begin);
    const std::string_view rest = std::string_view(source).substr(offset);
    if (open_.empty() && !document_.nodes_.empty()) document_.fail_at(offset, "text after the end of the JSON value");
    if (offset >= 2 && !rest.empty() && is_digit(rest[0]) && source[offset - 1] == ',' &&
        is_digit(source[offset - 2])) {
      document_.fail_at(offset - 1, "a decimal comma; write a point, as in 0.5");
    }
    if (rest.starts_with("“") || rest.starts_with("”") || rest.starts_with("'"))
      document_.fail_at(offset, "JSON needs straight double quotes (\")");
    std::string cause = error.what();
    cause = cause.substr(std::min(cause.find("syntax error"), cause.size()));
    cause = cause.substr(0, cause.find("; last read"));
    document_.fail_at(offset, rest.empty() ? "the file ends too early: " + cause
                                           : cause + ", at " + in_quotes(rest.substr(0, token_length(rest))));
  }

 private:
  struct Open {
    std::uint32_t index;
    std::uint16_t entries;
  };

  Span keep(std::string_view text) {
    const Span span = {static_cast<std::uint32_t>(document_.strings_.size()), static_cast<std::uint32_t>(text.size())};
    document_.strings_ += text;
    return span;
  }

  bool add_token(JsonKind kind) {
    const Span token = tokens_.at(next_token_);
    return add(kind, std::string_view(document_.source_).substr(token.begin, token.size));
  }

  bool add(JsonKind kind, std::string_view text) {
    const auto index = static_cast<std::uint32_t>(document_.nodes_.size());
    Node node = {kind, 0, tokens_.at(next_token_++).begin, 0, index + 1, std::exchange(key_, {}), keep(text)};
    if (index == kMostValues) document_.fail_at(node.offset, "more than the limit of 2,000,000 values");
    if (!open_.empty()) {
      node.parent = open_.back().index;
      node.position = open_.back().entries++;
      if (node.position == kMostEntries) {
        JsonValue(document_, node.parent)
            .fail(
                "more than the limit of 10,000 entries (a config takes 10,000 schemes, 4,096 pieces a density, and "
                "degree 16)");
      }
    }
    document_.nodes_.push_back(node);
    if (kind != JsonKind::object && kind != JsonKind::array) return true;
    if (open_.size() == kMostNesting) document_.fail_at(node.offset, "nesting deeper than the limit of 32");
    open_.push_back({index, 0});
    return true;
  }

  bool close() {
    document_.nodes_[open_.back().index].end = static_cast<std::uint32_t>(document_.nodes_.size());
    open_.pop_back();
    return true;
  }

  JsonDocument& document_;
  const std::vector<Span>& tokens_;
  std::size_t next_token_ = 0;
  std::vector<Open> open_;
  Span key_;
};

JsonDocument::JsonDocument(std::string text, std::string file) : source_(std::move(text)), file_(std::move(file)) {
  std::vector<Span> tokens;
  const std::string strict = make_strict(tokens);
  Builder builder(*this, tokens);
  if (!nlohmann::json::sax_parse(strict, &builder)) fail_at(0, "not JSON");
}

/// Strict JSON of the same length: comments and trailing commas become blanks, and each number becomes 0.
/// Lists the tokens that begin a value or a key.
std::string JsonDocument::make_strict(std::vector<Span>& tokens) const {
  std::string strict = source_;
  std::size_t trailing_comma = std::string::npos;
  char last = '[';
  for (std::size_t at = 0, length = 0; at < source_.size() && tokens.size() <= 2 * kMostValues + 2; at += length) {
    const std::string_view rest = std::string_view(source_).substr(at);
    length = filler_length(rest);
    if (length == std::string_view::npos) fail_at(at, "this comment never ends");
    if (length > 0) {
      std::fill_n(&strict[at], length, ' ');
      continue;
    }
    length = token_length(rest);
    const char first = rest[0];
    const bool closes = first == ']' || first == '}';
    if (closes && trailing_comma != std::string::npos) strict[trailing_comma] = ' ';
    trailing_comma = first == ',' && last != '[' && last != '{' ? at : std::string::npos;
    last = first;
    if (closes || first == ',' || first == ':') continue;
    tokens.push_back({static_cast<std::uint32_t>(at), static_cast<std::uint32_t>(length)});
    const std::string_view token = rest.substr(0, length);
    if (looks_like_number(token)) {
      std::fill_n(&strict[at], length, ' ');
      strict[at] = '0';
    } else if (first != '"' && !is_punctuation(first) && token != "null" && token != "true" && token != "false") {
      strict[at] = '?';  // Otherwise "null5" would be two events for one token.
    }
  }
  if (tokens.empty()) fail_at(0, "the file is empty but for comments or punctuation");
  return strict;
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
  std::vector<JsonValue> entries;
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
