// A mixture as people read it.
#pragma once

#include "io/config.hpp"

namespace cutdensity {

/// A heading, and then a row for each piece of each density. Schemes are numbered from 1.
std::vector<std::vector<std::string>> mixture_rows(const Mixture& mixture);

/// LaTeX that needs no package: `tabular`s of the schemes, and the theorem for a ratio that the caller has proved.
std::string mixture_latex(const Config& config, const std::optional<Exact>& ratio);

/// The same pieces as one array for math mode, which a notebook can set. It is cut off after this many rows.
std::string mixture_math(const Mixture& mixture, std::size_t most_rows);

/// In the row of a part, as in "stage 2".
std::string part_label(const Scheme& scheme, std::size_t part);

}  // namespace cutdensity
