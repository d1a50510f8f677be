# Where ./run cannot install, it names what is missing. The system's tools are stand-ins here.
source "$(dirname "$0")/common.sh"

mkdir bin
for tool in dirname readlink grep env; do ln -s "$(command -v $tool)" bin/; done
stand_in() { printf '#!/bin/sh\n%s\n' "$2" >"bin/$1" && chmod +x "bin/$1"; }
refusal() {
  local code=0
  PATH=$scratch/bin "$BASH" "$source_dir/run" verify 1.2965 2>&1 >output || code=$?
  [ $code = 4 ] && [ ! -s output ]
}

contains 'no apt-get' refusal
contains 'cmake ninja-build' refusal

stand_in apt-get "echo \"\$*\" >>'$scratch/calls'; exit 1"
stand_in id 'echo 1000'
contains 'sudo apt-get install g++ cmake' refusal
[ ! -e calls ]

stand_in sudo '[ "$1" = -n ] || exec "$@"'
contains 'installing g++ cmake' refusal
contains 'install -y --no-install-recommends g++ cmake' cat calls

# A release whose Highway is too old is refused before anything is installed.
rm calls
stand_in apt-cache 'echo "  Candidate: 0.16.0-2"'
contains 'Debian 12 and Debian 13' refusal
if grep -q install calls; then exit 1; fi

mkdir old
sed 's/^Version:.*/Version: 0.16.0/' "$(pkg-config --variable pcfiledir libhwy)/libhwy.pc" >old/libhwy.pc
if PKG_CONFIG_PATH=$scratch/old cmake -S "$source_dir" -B old/build -G Ninja >log 2>&1; then exit 1; fi
contains 'needs Highway 1.0' cat log
