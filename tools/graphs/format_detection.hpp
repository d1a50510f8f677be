// Formats that announce themselves.
#pragma once

#include "tools/graphs/graph_file.hpp"

namespace cutdensity {

/// Throws InputError, with the format's name, for an archive or a binary table that is not read.
void refuse_packed_formats(std::string_view bytes, const std::string& file);

/// Likewise for a text format such as GML.
void refuse_text_formats(std::string_view text, const std::string& file);

/// `automatic` for METIS and for tables, which have no mark.
GraphFormat announced_format(std::string_view text);

}  // namespace cutdensity
