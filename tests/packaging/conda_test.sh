# A user who is not root builds with conda-forge's packages alone, and gets the same bytes as with Debian's.
source "$(dirname "$0")/common.sh"

mkdir checkout home
(cd "$source_dir" && git ls-files -z -co --exclude-standard | tar --null --ignore-failed-read -cf - -T -) | tar -xf - -C checkout
as_user=(env "HOME=$scratch/home" "MAMBA_ROOT_PREFIX=$scratch/home/mamba" CUTDENSITY_PACKAGES=conda "CUTDENSITY_BUILD_DIR=$scratch/checkout/build")
if [ "$(id -u)" = 0 ]; then
  for settings in .condarc .mambarc; do if [ -f "$HOME/$settings" ]; then cp "$HOME/$settings" home; fi; done
  chown -R nobody "$scratch"
  as_user=(setpriv --reuid nobody --regid nogroup --clear-groups "${as_user[@]}")
fi

for config in 1.2965 1.30217 records/short records/any records/k5; do
  "${as_user[@]}" checkout/run verify $config --json | cmp - "$source_dir/results/$config.json"
done
"${as_user[@]}" checkout/run reproduce | cmp - "$source_dir/results/reproduce.txt"
contains certified "${as_user[@]}" checkout/run recheck checkout/results/1.2965.json
contains "$scratch/checkout/build/conda/lib/libgmp" ldd checkout/build/cutdensity

# The installed CMake package links too.
"${as_user[@]}" checkout/build/conda/bin/cmake --install checkout/build --prefix prefix >/dev/null
export CONDA_PREFIX=$scratch/checkout/build/conda
PATH=$CONDA_PREFIX/bin:$PATH CXX=$CONDA_PREFIX/bin/c++ build_example docs/example -DCMAKE_PREFIX_PATH="$scratch/prefix;$CONDA_PREFIX"
