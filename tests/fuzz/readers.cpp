// A libFuzzer target: each reader accepts its input or throws InputError, and a config reads back as it is written.

#include <cstdlib>

#include "base/text/expression.hpp"
#include "io/config.hpp"
#include "tools/graphs/graph_file.hpp"
#include "tools/realizability/matrix_file.hpp"

namespace {

template <class Read>
void attempt(const Read& read) try {
  read();
} catch (const cutdensity::InputError&) {
  return;
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace cutdensity;
  const std::string text(data, data + size);
  attempt([&] {
    const Exact value = parse_number(text);
    if (parse_number(value.canonical()) != value) std::abort();
  });
  attempt([&] {
    const Config config = parse_config(text, "fuzz");
    if (parse_config(config_text(config), "fuzz").mixture.knots() != config.mixture.knots()) std::abort();
  });
  attempt([&] { parse_formula(text); });
  attempt([&] {
    const std::string start = R"({"schemes": [{"type": "formula", "weight": 1, "curves": {"F": "2u"}, "term": ")";
    const std::string written = config_text(parse_config(start + text + "\"}]}", "fuzz"));
    if (config_text(parse_config(written, "fuzz")) != written) std::abort();
  });
  attempt([&] { parse_graph(text, "fuzz", {"1", "2"}); });
  attempt([&] { parse_matrix(text, "fuzz"); });
  return 0;
}
