#pragma once

#include <string>
#include <vector>

namespace cutdensity {

/// The instruction set of the vector kernels. Every path gives the same bits.
enum class VectorPath { best, avx512, avx2, portable, neon };

std::string name_of(VectorPath path);

/// The paths that this processor can run, fastest first. `best` is not listed.
std::vector<VectorPath> available_vector_paths();

/// Turns `best` into a real path. Throws InputError if the processor lacks the one asked for.
VectorPath resolve(VectorPath path);

}  // namespace cutdensity
