# pip installs the package from a wheel and from a git URL, and it then works away from the checkout.
source "$(dirname "$0")/common.sh"

snapshot_repository origin
export TMPDIR=$scratch
python() { "$source_dir/run" python "$@"; }
pip() { python -m pip --quiet "$@" --no-index --no-deps --no-build-isolation; }
pip wheel "$source_dir" --config-settings "build-dir=$build_dir/python"
pip install --root-user-action ignore --target from-wheel ./cutdensity-*.whl
pip install --root-user-action ignore --target from-git "git+file://$scratch/origin"
rm -rf origin
for folder in from-wheel from-git; do
  [ -f $folder/cutdensity/py.typed ] && [ -f $folder/cutdensity/_core.pyi ]
  PYTHONPATH=$scratch/$folder contains "$folder/cutdensity/__init__.py certified" \
    python -c 'import cutdensity; print(cutdensity.__file__, cutdensity.verify("1.2965").verdict)'
done
