# shellcheck shell=bash disable=SC2154
# Gets the packages that ./run needs: the system's, through apt if that serves, and otherwise conda-forge's. It reads
# $root and $build.

conda_prefix=$build/conda

# Two runs in one pipe must not build at once.
lock_build() {
  { mkdir -p "$build" && [ -w "$build" ]; } 2>/dev/null ||
    fail "cannot write to $build; set CUTDENSITY_BUILD_DIR to a folder of your own"
  exec 9>"$build/.lock"
  if command -v flock >/dev/null; then flock 9; fi
}
unlock_build() { exec 9>&-; }

packages_of_build() { if [ -f "$build/packages" ]; then echo "$(<"$build/packages")"; else echo apt; fi; }

# In an interactive shell these are functions, which leave the program's path in a variable.
conda_program() {
  local program
  for program in micromamba mamba conda "${MAMBA_EXE:-}" "${CONDA_EXE:-}"; do command -v "$program" && return; done
}

# The packages that an environment file lists.
listed_in() { sed -n '/^dependencies:/,$s/^  - \([^ #]*\).*/\1/p' "$root/packaging/$1"; }

# use_conda NEEDS makes the environment, or adds to it, and then does what activating it does.
use_conda() {
  local wanted program action=create script
  wanted=$(listed_in environment.yml)
  case $1 in
    python) wanted+=$'\n'$(listed_in environment-python.yml) ;;
    mpi) wanted+=$'\nopenmpi' ;;
  esac
  lock_build
  if [ ! -f "$conda_prefix/.cutdensity-packages" ] || grep -qvxFf "$conda_prefix/.cutdensity-packages" <<<"$wanted"; then
    program=$(conda_program) || fail "this needs packages from conda-forge, and found no micromamba, mamba or conda." \
      "None of them needs root: https://mamba.readthedocs.io says how to install micromamba."
    if [ -d "$conda_prefix/conda-meta" ]; then action=install; fi
    echo "run: installing from conda-forge into $conda_prefix: ${wanted//$'\n'/ }"
    set -f
    # shellcheck disable=SC2086
    "$program" "$action" --yes --quiet --prefix "$conda_prefix" --override-channels --channel conda-forge $wanted ||
      fail "$program could not install the packages"
    set +f
    echo "$wanted" >>"$conda_prefix/.cutdensity-packages"
  fi
  unlock_build
  export CONDA_PREFIX=$conda_prefix PATH=$conda_prefix/bin:$PATH CXX=$conda_prefix/bin/c++
  set +eu
  for script in "$conda_prefix"/etc/conda/activate.d/*.sh; do
    # shellcheck disable=SC1090
    if [ -f "$script" ]; then source "$script"; fi
  done
  set -eu
}

# get_packages NEEDS sets $packages to apt or conda. A build that has begun with conda stays with it.
get_packages() {
  packages=${CUTDENSITY_PACKAGES:-}
  if [ -z "$packages" ] && [ "$(packages_of_build)" = conda ]; then packages=conda; fi
  if [ -z "$packages" ] && conda_program >/dev/null; then
    if "$BASH" "$root/packaging/require" "$1" --or-conda; then packages=apt && return; fi
    packages=conda
  fi
  case ${packages:=apt} in
    apt) "$BASH" "$root/packaging/require" "$1" || exit 4 ;;
    conda) use_conda "$1" ;;
    *) echo "run: CUTDENSITY_PACKAGES must be apt or conda" >&2 && exit 2 ;;
  esac
}
