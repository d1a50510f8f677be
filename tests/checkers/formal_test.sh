# What Coq accepts and rejects. It needs Coq, so .ci/run calls it and ./run test does not.
source "$(dirname "$0")/../packaging/common.sh"
export CUTDENSITY_BUILD_DIR=$build_dir
scripts=$source_dir/checkers/formal/scripts

# ends CODE TEXT COMMAND ...: the command exits with the code, and prints the text.
ends() {
  local code=0
  "${@:3}" >output 2>&1 || code=$?
  if [ "$code" != "$1" ] || ! grep -qF -- "$2" output; then cat output >&2 && return 1; fi
}
formal() { "$source_dir/run" formal "$@"; }
check() { timeout 300 bash "$scripts/check" "$build_dir/formal" "$1"; }

# changed FILE SCRIPT: a copy of the accepted case in `case`, with one file edited by sed.
changed() {
  rm -rf case && cp -r accepted case
  sed -i "$2" "case/$1"
  if cmp -s "case/$1" "accepted/$1"; then return 1; fi
}

if grep -rnE --include='*.v' '\b(Admitted|admit|Axiom|Parameter|Conjecture|Unset|bypass_check|native_)' "$source_dir/checkers/formal"; then
  exit 1
fi

ends 0 'rounds_within (2593 / 2000)' formal 1.2965 --keep accepted
ends 0 'rounds_within (126913 / 100000)' formal records/short
ends 1 refuted formal 1.2965 --claim 1.2964
ends 0 'rounds_for_terminals 3 (21829 / 20000)' formal records/k3
ends 2 'up to 10 or for any number' formal 1.2965 --terminals 11
ends 2 'new or empty' formal 1.2965 --claim 1.3 --keep accepted
ends 3 'time limit' formal records/five-types --time-limit 1 --keep late

# It goes on from the parts that were accepted, and checks only the others.
cp -r accepted resumed && rm resumed/Part1.{vo,done} && touch -d yesterday resumed/Part0.vo
ends 0 'going on from' formal 1.2965 --keep resumed
[ resumed/Part0.vo -ot accepted/Part0.vo ]
[ -f resumed/Part1.vo ]

# Ctrl-C ends it in each step: in the verifier's pass, and in Coq's.
set -m # Each job gets a process group, as in a terminal. Whoever started this test may ignore Ctrl-C.
for step in 'cutdensity verify' 'coqc'; do
  claim=1.2596 && [ "$step" != coqc ] || claim=1.27
  env --default-signal=INT "$source_dir/run" formal records/any --claim $claim --keep "$scratch/stopped-${step% *}" >output 2>&1 &
  until pgrep -f "^[^ ]*$step " >/dev/null; do kill -0 $! && sleep 0.05; done
  kill -INT -- -$!
  code=0 && wait $! || code=$?
  [ $code = 3 ]
  grep -q 'inconclusive: interrupted' output
done
set +m

# A user's own config: its single threshold touches 0 at 1/sqrt(2), and its curves have a knot that is not dyadic.
cat >own.json <<'END'
{"format": 1, "normalize": true, "claim": "2.47", "schemes": [
  {"type": "kleinberg-tardos", "weight": 3, "density": [{"from": 0, "to": "1/3", "formula": "1"}, {"from": "1/3", "to": 1, "formula": "u"}]},
  {"type": "single-threshold", "weight": 1, "density": "u(2u^2 - 1)^2"}]}
END
ends 0 'rounds_within (247 / 100)' formal - <own.json

# From here on Coq alone decides: the verifier does not see the data.
# decides CODE TEXT CONFIG CLAIM [OPTION ...]
decides() {
  rm -rf case && mkdir case
  "$build_dir/cutdensity" show --coq "$3" --claim "${@:4}" >case/Data.v
  bash "$scripts/write" case 2
  ends "$1" "$2" check case
}

# The supremum lies in [1.29644425, 1.29644426].
decides 0 'Coq accepts' 1.2965 1.2964443
decides 3 'did not bound' 1.2965 1.2964442

# That of k3 is above 1.0914486.
decides 3 'did not bound' records/k3 1.0914486

# For a fixed number, Coq's density of each type is the verifier's: it accepts 1e-6 more, and not 1e-6 less.
for config in every-type-k3 every-type-k4; do
  config=$source_dir/tests/cases/$config.json
  read -r above below < <("$build_dir/cutdensity" verify "$config" --claim none --tolerance 1e-8 --json |
    sed -n 's/^  "lower": "\(.*\)",$/\1/p' | awk '{ printf "%.8f %.8f\n", $1 + 1e-6, $1 - 1e-6 }')
  decides 3 'did not bound' "$config" "$below"
  decides 0 'Coq accepts' "$config" "$above"
done

# A theorem for four terminals is none for five, or for any number.
cp -r case four
for other in 'rounds_for_terminals 5' rounds_within; do
  sed "s/rounds_for_terminals 4/$other/" four/Result.v >case/Result.v
  ends 3 'does not accept' check case
done

changed Data.v 's|(7763#25000,|(7764#25000,|'
ends 3 'well formed' check case
changed Data.v 's|(7763#25000,|(7863#25000,|; s|(9209#25000,|(9109#25000,|'
ends 3 'did not bound' check case
changed Data.v '/Build_cell 1 /d'
ends 3 'well formed' check case

changed Result.v 's/ Part1 / /; s/(conj Part1.part_1 /(/'
rm case/Part1.v
ends 3 'does not accept' check case
changed Result.v 's/Part1.part_1 /Part0.part_0 /'
ends 3 'does not accept' check case
changed Part1.v 's/Proof\..*/Admitted./'
ends 3 'not allowed' check case
changed Result.v '/^Print Assumptions/d'
ends 3 'could not be read' check case
