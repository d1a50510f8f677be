# Each theorem in results/formal/ is about the config as it is now, and the table of records shows just those theorems.
source "$(dirname "$0")/../packaging/common.sh"
cd "$source_dir"

# ratio_in FILE: the ratio of the stored theorem, as a decimal.
ratio_in() { sed -n 's|^ *: rounds_[a-z_]* [0-9 ]*(\([0-9]*\) / \([0-9]*\))$|\1 \2|p' "$1" | awk '{ printf "%.10g", $1 / $2 }'; }

is_current() { grep -qxF "sha256: $(cmake -E sha256sum "$1")" "$2" && grep -qx 'certified: Coq accepts the theorem' "$2"; }

for file in results/formal/*.txt results/formal/records/*.txt; do
  name=${file#results/formal/} name=${name%.txt}
  is_current "configs/$name.json" "$file" || { echo "configs/$name.json has changed; run ./run confirm formal $name" && exit 1; }
done

for config in configs/records/*.json; do
  name=$(basename "$config" .json) expected=no
  if [ -f "results/formal/records/$name.txt" ]; then expected=$(ratio_in "results/formal/records/$name.txt"); fi
  grep -q "^| \`$name.json\` |.*| $expected |\$" docs/records.md || { echo "docs/records.md must give Coq's $expected for $name" && exit 1; }
done

# One more byte makes a config another.
mkdir -p "$scratch/configs/records" && echo | cat configs/records/any.json - >"$scratch/configs/records/any.json"
cd "$scratch"
if is_current configs/records/any.json "$source_dir/results/formal/records/any.txt"; then exit 1; fi
