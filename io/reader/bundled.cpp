#include "io/reader/bundled.hpp"

#include <array>

namespace cutdensity {
namespace {

using namespace std::string_view_literals;

constexpr std::array kBundled = {
#include "bundled_configs.inc"
};

}  // namespace

std::span<const BundledConfig> bundled_configs() { return kBundled; }

const BundledConfig* find_bundled(std::string_view name) {
  if (name.ends_with(".json")) name.remove_suffix(5);
  for (const BundledConfig& config : kBundled) {
    if (config.name == name || config.name.substr(config.name.rfind('/') + 1) == name) return &config;
  }
  return nullptr;
}

}  // namespace cutdensity
