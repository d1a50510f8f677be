# The tree says what is trusted, includes point one way, and each table of scheme types is complete or does not compile.
source "$(dirname "$0")/packaging/common.sh"

# wrong_includes ROOT prints each include that breaks a rule of docs/architecture.md.
wrong_includes() {
  (cd "$1" && grep -rE --include='*.[ch]pp' '^#include "' base densities verifier io tools cli python checkers) |
    awk -F '[:"]' '
      function top(path) { return substr(path, 1, index(path, "/") - 1) }
      function is_trusted(path) { return path ~ /^(base|densities|verifier|io\/reader)\// && path !~ /^verifier\/steering\// }
      BEGIN { count = split("base densities verifier io tools cli python", order, " "); for (i = 1; i <= count; ++i) rank[order[i]] = i }
      top($1) == "checkers" { if ($3 ~ /\//) print; next }
      $3 == "bundled_configs.inc" { next }
      !(top($3) in rank) || rank[top($3)] > rank[top($1)] || (is_trusted($1) && !is_trusted($3)) { print }'
}
wrong_includes "$source_dir" | diff /dev/null -

# The check sees each kind of fault.
for fault in 'base/numeric/exact.cpp densities/scheme.hpp' 'verifier/verify.cpp verifier/steering/plans.hpp' \
  'io/reader/bundled.cpp io/result.hpp' 'io/result.cpp tools/plot/svg.hpp' 'checkers/recheck/main.cpp base/text/text.hpp'; do
  read -r file header <<<"$fault"
  rm -rf copy && mkdir -p copy/{base,densities,verifier,io,tools,cli,python,checkers} "copy/$(dirname "$file")"
  echo "#include \"$header\"" >"copy/$file"
  contains "$file" wrong_includes copy
done

# The files that the includes reach are exactly those of the trusted folders.
cd "$source_dir"
diff <(bash packaging/trusted --files) <(find base densities verifier io/reader -type f ! -path 'verifier/steering/*' | sort)

# Of all that the rest of the library defines, the trusted objects need only default_steering().
nm -A -P "$build_dir/libcutdensity.a" >"$scratch/symbols"
trusted='\[(unity_(base_[a-z]+|densities|verifier|verifier_counting|io_reader)_cxx|scheme_models|grid_sweep)\.'
comm -12 <(grep -E "$trusted" "$scratch/symbols" | awk '$3 == "U" { print $2 }' | sort -u) \
  <(grep -vE "$trusted" "$scratch/symbols" | awk '$3 == "T" { print $2 }' | sort -u) | c++filt |
  diff <(echo 'cutdensity::default_steering()') -

# Each lemma that the code cites stands in the manual.
grep -rhoE --include='*.[ch]pp' 'Lemma \([a-z ]+\)' base densities verifier tools | sort -u >"$scratch/cited"
[ "$(wc -l <"$scratch/cited")" -ge 10 ]
while read -r lemma; do grep -qF "**$lemma" docs/*.md || { echo "no $lemma" && exit 1; }; done <"$scratch/cited"

# Only the tables ask for a scheme's type.
tables='densities/scheme.cpp io/exports/mixture_coq.cpp tools/optimizer/probe_kernel.cpp tools/plot/figure_svg.cpp
  tools/rounding/rounder.cpp tools/sampling/float_density.cpp verifier/adaptive/scheme_models.cpp'
diff <(printf '%s\n' $tables) <(grep -rlE --include='*.[ch]pp' '(case|[=!]=) +SchemeType::|SchemeType::\w+ +[=!]=|weight_of\(SchemeType::' \
  base densities verifier io tools cli python | sort)

# With one more type, none of them compiles.
mkdir -p "$scratch/more/densities"
sed 's/^  exponential_clocks,$/&\n  a_new_type,/' densities/scheme.hpp >"$scratch/more/densities/scheme.hpp"
for table in $tables; do
  if "${CXX:-c++}" -std=c++20 -fsyntax-only -I"$scratch/more" -I. @"$build_dir/tests/compile-flags" \
    -DHWY_COMPILE_ONLY_STATIC "$table" 2>"$scratch/errors"; then exit 1; fi
  grep -q "a_new_type.* not handled in switch" "$scratch/errors"
done
