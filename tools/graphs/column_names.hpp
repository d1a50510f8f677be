// What the heading of a column says about it.
#pragma once

#include <string_view>

namespace cutdensity {

enum class ColumnRole {
  unknown,
  from,
  to,
  weight,   ///< It says so.
  measure,  ///< A cost, a length or the like, which may well be the weight.
  index,    ///< It numbers the rows.
  id,       ///< It may number the rows, or name a vertex.
  name,     ///< A name or a key of something, and so perhaps of a vertex.
  trait     ///< A time, a label or the like, which says something about the edge.
};

inline bool is_plainly_no_weight(ColumnRole role) { return role == ColumnRole::name || role == ColumnRole::trait; }

ColumnRole role_of(std::string_view heading);

}  // namespace cutdensity
