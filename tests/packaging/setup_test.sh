# Where ./run cannot install, it names what is missing. The system's tools are stand-ins here.
source "$(dirname "$0")/common.sh"

mkdir bin
for tool in dirname readlink grep env mkdir sed; do ln -s "$(command -v $tool)" bin/; done
stand_in() { printf '#!/bin/sh\n%s\n' "$2" >"bin/$1" && chmod +x "bin/$1"; }
refusal() {
  local code=0
  CUTDENSITY_BUILD_DIR=$scratch/build MAMBA_EXE= CONDA_EXE= CUTDENSITY_PACKAGES=${packages:-} PATH=$scratch/bin CXX= "$BASH" "$source_dir/run" verify 1.2965 2>&1 >output || code=$?
  [ $code = 4 ] && [ ! -s output ]
}

contains 'no apt-get' refusal
contains 'cmake ninja-build' refusal
contains 'install micromamba' refusal
packages=conda contains 'no micromamba, mamba or conda' refusal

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

# With conda at hand, that comes next, unless apt was asked for.
for program in conda mamba micromamba; do
  stand_in $program "echo $program \"\$*\"; exit 1"
  contains "$program create --yes --quiet --prefix $scratch/build/conda --override-channels --channel conda-forge cxx-compiler" refusal
done
[[ $(packages=apt refusal) != *conda-forge* ]]

# A quota on processor time counts, in either version of the control groups, and in any group above.
source "$source_dir/packaging/setup/common.sh"
nproc() { echo 64; }
mkdir -p two/proc/self two/sys/fs/cgroup/a/b one/proc/self one/sys/fs/cgroup/cpu,cpuacct/a
echo '0::/a/b' >two/proc/self/cgroup
echo 'max 100000' >two/sys/fs/cgroup/a/b/cpu.max
[ "$(processors two)" = 64 ]
echo '250000 100000' >two/sys/fs/cgroup/a/cpu.max
[ "$(processors two)" = 3 ]
printf '3:memory:/\n2:cpu,cpuacct:/a\n' >one/proc/self/cgroup
echo 400000 >one/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us
echo 100000 >one/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us
[ "$(processors one)" = 4 ]
[ "$(processors nowhere)" = 64 ]

mkdir old
sed 's/^Version:.*/Version: 0.16.0/' "$(pkg-config --variable pcfiledir libhwy)/libhwy.pc" >old/libhwy.pc
if CMAKE_PREFIX_PATH=$scratch/old PKG_CONFIG_PATH=$scratch/old cmake -S "$source_dir" -B old/build -G Ninja >log 2>&1; then exit 1; fi
contains 'needs Highway 1.0' cat log
