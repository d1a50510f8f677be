# Each test gets the source folder and the build folder, and works in an empty one.
set -euo pipefail
source_dir=$1
build_dir=$2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'echo "failed at line $LINENO: $BASH_COMMAND" >&2' ERR
cd "$scratch"

# contains TEXT COMMAND ...: the command succeeds and prints the text.
contains() {
  local output
  output=$("${@:2}")
  [[ $output == *"$1"* ]] || { echo "expected '$1' in: $output" >&2 && return 1; }
}

# snapshot_repository FOLDER commits the working tree as it is, so that uncommitted work is tested too.
snapshot_repository() {
  git init -q -b main "$1"
  git --git-dir="$1/.git" --work-tree="$source_dir" add --all
  git -C "$1" -c user.name=test -c user.email=test@example.invalid commit -q -m snapshot
}

# build_example FOLDER CMAKE_ARGUMENT ... builds an example project away from the checkout, and runs it.
build_example() {
  rm -rf example && cp -r "$source_dir/$1" example
  cmake -S example -B example/build -G Ninja --log-level=WARNING "${@:2}"
  cmake --build example/build
  example/build/example >example/output 2>&1
  diff <(sed 's/ to .*//' example/output) <(printf 'density 1.176603755\n4/3 certified\nimproved\n')
}

check_installed() {
  mkdir elsewhere
  (cd elsewhere && contains certified "$1/bin/cutdensity" verify 1.2965 --output result.json)
  contains certified "$1/bin/cutdensity-recheck" elsewhere/result.json
  contains records/any "$1/bin/cutdensity" list
  cmp "$1/share/cutdensity/configs/records/any.json" "$source_dir/configs/records/any.json"
  contains 'grid\-bits' zcat -f "$1"/share/man/man1/cutdensity.1*
}
