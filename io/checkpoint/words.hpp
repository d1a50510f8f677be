// Values as 64-bit words, lowest byte first. The bytes are the same on every processor and with every compiler.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <string>
#include <string_view>

#include "base/support/errors.hpp"

namespace cutdensity {

inline constexpr std::size_t kWordBytes = 8;

class WordWriter {
 public:
  void whole(std::uint64_t value) {
    std::array<char, kWordBytes> word = {};
    for (std::size_t i = 0; i < kWordBytes; ++i) word[i] = static_cast<char>(value >> (8 * i));
    bytes_.append(word.data(), word.size());
  }
  /// As its IEEE 754 bits.
  void real(double value) { whole(std::bit_cast<std::uint64_t>(value)); }
  /// Its length, and then its bytes.
  void text(std::string_view value) {
    whole(value.size());
    bytes_ += value;
  }
  [[nodiscard]] const std::string& bytes() const& { return bytes_; }
  [[nodiscard]] std::string bytes() && { return std::move(bytes_); }

 private:
  std::string bytes_;
};

/// Throws InputError for bytes that end too soon.
class WordReader {
 public:
  explicit WordReader(std::string_view bytes) : left_(bytes) {}

  std::uint64_t whole() {
    const std::string_view word = take(kWordBytes);
    std::uint64_t value = 0;
    for (std::size_t i = 0; i < kWordBytes; ++i) value |= std::uint64_t{static_cast<std::uint8_t>(word[i])} << (8 * i);
    return value;
  }
  std::uint64_t at_most(std::uint64_t most) {
    const std::uint64_t value = whole();
    require(value <= most);
    return value;
  }
  /// The length of a list, whose items take a word or more each.
  std::size_t length() { return at_most(left_.size() / kWordBytes); }
  double real() { return std::bit_cast<double>(whole()); }
  std::string_view text() { return take(whole()); }
  void require_end() const { require(left_.empty()); }

  static void require(bool holds) {
    if (!holds) throw InputError("the saved state is malformed");
  }

 private:
  std::string_view take(std::size_t count) {
    require(count <= left_.size());
    const std::string_view taken = left_.substr(0, count);
    left_.remove_prefix(count);
    return taken;
  }

  std::string_view left_;
};

}  // namespace cutdensity
