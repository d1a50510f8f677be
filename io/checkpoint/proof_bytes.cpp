#include "io/checkpoint/proof_bytes.hpp"

#include <fmt/format.h>

#include <bit>
#include <cstring>

#include "base/support/version.hpp"

namespace cutdensity {
namespace {

// Each of these lists a type's members once, for both directions.
template <class Stream>
void members(Stream& stream, Batch& batch) {
  stream(batch.tasks, batch.aim, batch.best, batch.is_small);
}
template <class Stream>
void members(Stream& stream, TaskOutcome& outcome) {
  stream(outcome.covering.settled, outcome.covering.remaining, outcome.report);
}
template <class Stream>
void members(Stream& stream, Progress& progress) {
  auto& [next_region, waiting, urgent, settled, best, rounds, models] = progress;
  stream(next_region, waiting, urgent, settled, best, rounds, models);
}

/// Writes to `written`, or, if it is Reading, reads from `left`.
template <bool Reading>
struct ByteStream {
  std::string_view left;
  std::string written;

  template <class... Values>
  void operator()(Values&... values) {
    (pass(values), ...);
  }

  void require(bool fits) const {
    if (Reading && !fits) throw InputError("the saved state has the wrong length");
  }

  template <class Value>
  void pass(Value& value) {
    if constexpr (!std::is_trivially_copyable_v<Value>) {
      members(*this, value);
    } else if constexpr (Reading) {
      require(sizeof value <= left.size());
      std::memcpy(&value, left.data(), sizeof value);
      left.remove_prefix(sizeof value);
    } else {
      written.append(reinterpret_cast<const char*>(&value), sizeof value);
    }
  }

  template <class Value>
  void pass(std::vector<Value>& values) {
    std::size_t count = values.size();
    pass(count);
    require(count <= left.size() / sizeof(Candidate));  // No item is shorter.
    values.resize(count);
    for (Value& value : values) pass(value);
  }
};

template <class Value>
std::string packed(Value value) {
  ByteStream<false> stream;
  stream(value);
  return std::move(stream.written);
}

template <class Value>
Value unpacked(std::string_view bytes) {
  ByteStream<true> stream = {bytes, {}};
  Value value;
  stream(value);
  stream.require(stream.left.empty());
  return value;
}

}  // namespace

std::string bytes_signature() {
  return fmt::format("version {}, {}-endian, sizes {} {} {} {}", kVersion,
                     std::endian::native == std::endian::little ? "little" : "big", sizeof(Task), sizeof(Aim),
                     sizeof(SearchReport), sizeof(Progress));
}

std::string bytes_of(const Batch& batch) { return packed(batch); }
Batch batch_from(std::string_view bytes) { return unpacked<Batch>(bytes); }

std::string bytes_of(const std::vector<TaskOutcome>& outcomes) { return packed(outcomes); }
std::vector<TaskOutcome> outcomes_from(std::string_view bytes) { return unpacked<std::vector<TaskOutcome>>(bytes); }

std::string bytes_of(const std::vector<Progress>& plans) { return packed(plans); }
std::vector<Progress> progress_from(std::string_view bytes) { return unpacked<std::vector<Progress>>(bytes); }

}  // namespace cutdensity
