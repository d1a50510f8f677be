#pragma once

#include <span>
#include <string_view>

namespace cutdensity {

/// A file of configs/, compiled into the library so that it can be named from any folder.
struct BundledConfig {
  std::string_view name;  ///< Its path below configs/, without ".json".
  std::string_view text;
};

std::span<const BundledConfig> bundled_configs();

/// Finds "records/any" also as "any" or "any.json". Null if there is none.
const BundledConfig* find_bundled(std::string_view name);

}  // namespace cutdensity
