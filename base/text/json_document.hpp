#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cutdensity {

class JsonDocument;

enum class JsonKind : std::uint8_t { object, array, string, number, other };

/// A value in a document, which must outlive it.
class JsonValue {
 public:
  JsonValue(const JsonDocument& document, std::uint32_t index) : document_(&document), index_(index) {}

  [[nodiscard]] JsonKind kind() const;
  [[nodiscard]] bool is_null() const { return kind() == JsonKind::other && text() == "null"; }
  /// A string's contents, or a number's characters as they were typed.
  [[nodiscard]] std::string_view text() const;
  /// The key under which it stands in an object.
  [[nodiscard]] std::string_view key() const;
  /// The entries of an array or an object. Fails, saying what was expected, if it is of another kind.
  [[nodiscard]] std::vector<JsonValue> entries(JsonKind expected, const char* description) const;
  /// An object's value for each of the keys, which match as keywords do. Other keys and repeated keys fail.
  [[nodiscard]] std::vector<std::optional<JsonValue>> members(const std::vector<std::string>& keys,
                                                              const char* description) const;
  /// "file:line:column: schemes[2].weight"
  [[nodiscard]] std::string place() const;
  /// Throws InputError with the place and the cause.
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  const JsonDocument* document_;
  std::uint32_t index_;
};

/// JSON as people type it: with comments, trailing commas, and numbers such as .5 or 007. Numbers keep their digits.
class JsonDocument {
 public:
  static constexpr std::size_t kMostNesting = 32;
  static constexpr std::size_t kMostEntries = 10'000;
  static constexpr std::size_t kMostValues = 2'000'000;

  /// `text` is decoded already. Throws InputError with file, line and column.
  JsonDocument(std::string text, std::string file);
  [[nodiscard]] JsonValue root() const { return {*this, 0}; }

 private:
  friend class JsonValue;
  class Parser;
  struct Span {
    std::uint32_t begin = 0;
    std::uint32_t size = 0;
  };
  struct Node {
    JsonKind kind = JsonKind::other;
    std::uint16_t position = 0;  ///< Among its siblings.
    std::uint32_t offset = 0;
    std::uint32_t parent = 0;
    std::uint32_t end = 0;  ///< The index after its last descendant.
    Span key = {};
    Span text = {};
  };

  [[nodiscard]] std::string place_of(std::size_t offset) const;
  [[noreturn]] void fail_at(std::size_t offset, const std::string& cause) const;

  std::string source_;
  std::string file_;
  std::string strings_;
  std::deque<Node> nodes_;
};

}  // namespace cutdensity
