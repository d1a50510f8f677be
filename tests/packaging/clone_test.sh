# From a clone of a git URL: ./run, cmake --install, and FetchContent. It builds the library anew, so .ci/run calls it
# and ./run test does not.
source "$(dirname "$0")/common.sh"

snapshot_repository origin
git clone -q "file://$scratch/origin" clone

unset CUTDENSITY_BUILD_DIR
[ "$(clone/run verify clone/configs/1.2965.json --json | head -c 1)" = '{' ]
[ ! -e clone/build/cutdensity-recheck ]
[ ! -e clone/build/cutdensity-tests ]
[ -z "$(clone/run list 2>&1 >/dev/null)" ]
cmake --install clone/build --prefix early >/dev/null
contains certified early/bin/cutdensity verify 1.2965
clone/run package
cmake --install clone/build --prefix prefix >/dev/null
rm -rf clone
check_installed "$scratch/prefix"

build_example docs/example -DCUTDENSITY_REPOSITORY="file://$scratch/origin"
