# What `show --latex` prints fits the article class, with no package. It needs pdflatex, so .ci/run calls it.
source "$(dirname "$0")/../packaging/common.sh"

long=$(printf '1234567891%.0s' {1..30})
cat >wide.json <<END
{"name": "$(printf 'WM%.0s' {1..80}) 漢字漢字漢字漢字漢字漢字漢字漢字漢字漢字漢字漢字", "normalize": true, "terminals": 3, "claim": "99.$long", "schemes": [
  {"type": "single-threshold", "weight": "1/$long", "density": "(1 + sqrt(5) u / 7)^16"},
  {"type": "single-threshold", "weight": 1, "density": {"power": "1.$long"}},
  {"type": "staged-kleinberg-tardos", "weight": 0.$long, "stages": [
    {"length": "1 + sqrt(5)/$long", "density": [{"from": "1/3$long", "to": 0.9$long, "formula": "0.$long + u"}]},
    {"density": "1"}]}]}
END

# The theorem is set only where it is proved within the limit, and has the same width everywhere else.
fits() {
  local seconds=$((1 + $(wc -c <"$1") / 200000)) # The reading counts too.
  "$build_dir/cutdensity" show "$1" --latex --time-limit $seconds >body.tex 2>errors || [ $? = 3 ]
  grep -q tabular body.tex || { echo "$1: $(<errors)" && return 1; }
  for size in 10pt 12pt; do
    printf '\\documentclass[%s]{article}\\begin{document}\\input{body}\\end{document}\n' $size >page.tex
    pdflatex -interaction=nonstopmode -halt-on-error page.tex >log || { tail -n 20 log && return 1; }
    if grep Overfull page.log; then echo "$1 does not fit at $size" && return 1; fi
  done
}

fits wide.json
grep -q Theorem body.tex
for config in "$source_dir"/configs/{,records/}*.json "$source_dir"/tests/cases/*.json "$source_dir"/tests/inputs/long-cubic.json; do
  fits "$config"
done
