# Every source of the main program compiles for macOS on arm64. Nothing is linked or run.
# It takes the libraries' headers from the environment that ./run python has made.
source "$(dirname "$0")/common.sh"

# shellcheck source=packaging/setup/packages.sh
build=$build_dir source "$source_dir/packaging/setup/packages.sh"
"$(conda_program)" create --yes --quiet --prefix "$scratch/zig" --override-channels --channel conda-forge zig llvm-openmp
mkdir omp && cp "$(find zig -name omp.h | head -n 1)" omp
export ZIG_GLOBAL_CACHE_DIR=$scratch/cache ZIG_LOCAL_CACHE_DIR=$scratch/cache

# The units of the Linux build include every source.
{ grep -e '^-D' "$build_dir/tests/compile-flags" &&
  printf -- '-I%s\n' "$source_dir" "$build_dir/generated" omp "$conda_prefix"/include{,/coin,/coin-or}; } >flags
mapfile -t flags <flags
sed -n 's/^ *"command": ".* -o CMakeFiles\/cutdensity\(_library\|_commands\)\?\.dir\/.* -c \(.*\)",$/\2/p' \
  "$build_dir/compile_commands.json" >units
(cd "$source_dir" && ls cli/*.cpp && find base densities verifier io tools -name '*.cpp') >sources
xargs cat <units | cat - units >included
while read -r file; do grep -qF "$source_dir/$file" included; done <sources
awk '{ print "-o", NR ".o", $0 }' units | xargs -L 1 -P "$(nproc)" zig/bin/zig c++ -target aarch64-macos -std=c++20 -c -O0 -g0 \
  -Xclang -fopenmp -w "${flags[@]}"
contains 'Mach-O 64-bit arm64' file 1.o
