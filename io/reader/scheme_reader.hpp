#pragma once

#include "base/text/number_reader.hpp"
#include "densities/scheme.hpp"

namespace cutdensity {

/// Calls `work`, and gives an InputError from it the place of `value`, or of the entry that it names.
template <class Work>
auto at_place(const JsonValue& value, const Work& work, bool can_normalize = true) {
  try {
    return work();
  } catch (const EntryError& error) {
    const bool is_list = value.kind() == JsonKind::array;
    (is_list ? value.entries(JsonKind::array, "").at(error.index()) : value).fail(error.what());
  } catch (const MassError& error) {
    value.fail(error.what() + std::string(can_normalize
                                              ? R"(; "normalize": true rescales any miss)"
                                              : R"(; to rescale any miss, write "density" and "normalize": true)"));
  } catch (const InputError& error) {
    value.fail(error.what());
  }
}

JsonValue required(const std::optional<JsonValue>& member, const JsonValue& object, const char* key);

/// Reads the entries of a config's "schemes".
class SchemeReader {
 public:
  SchemeReader(NumberReader& numbers, bool normalize, const Control& control)
      : numbers_(numbers), normalize_(normalize), control_(control) {}

  /// Refuses oversized lists and numbers before the bulk of the arithmetic is done.
  void check_sizes(const JsonValue& value);
  Scheme read(const JsonValue& value, std::size_t index);
  /// Says that `what` was multiplied by wanted / given, unless that is 1.
  void note_rescaling(const std::string& what, const Exact& given, const Exact& wanted, bool always = false);
  [[nodiscard]] std::vector<std::string> notes() const;

 private:
  std::size_t read_place(const JsonValue& value);
  void read_parts(const JsonValue& list, const std::string& name, Scheme& scheme);
  void read_formula_scheme(const JsonValue& value, const std::string& name, Scheme& scheme);
  /// `weight` is given for a weighted density.
  ThresholdDensity read_density(const JsonValue& value, const std::string& name, const SchemeTraits& traits,
                                const std::optional<Exact>& weight = {});
  Piece read_piece(const JsonValue& value);
  enum class Stated { density, distribution };
  /// Returns the density.
  Polynomial read_formula(const JsonValue& value, Stated stated);
  std::vector<Exact> read_list(const JsonValue& value, const char* description);
  std::vector<Exact> read_pair(const JsonValue& value, const char* description);

  NumberReader& numbers_;
  bool normalize_;
  const Control& control_;
  std::vector<std::string> notes_;
  std::size_t unlisted_ = 0;
};

}  // namespace cutdensity
