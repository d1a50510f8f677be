# What ./run python adds to environment.yml. By hand:
#   micromamba install --name cutdensity --file packaging/environment-python.yml
channels:
  - conda-forge
  - nodefaults
dependencies:
  # To build the package, and to run it:
  - python>=3.10
  - pip
  - nanobind
  - scikit-build-core
  - ccache
  - numpy
  # What it works with, and what its tests and the notebook need:
  - scipy
  - networkx
  - sympy
  - pandas
  - jsonschema
  - ipykernel
  - nbclient
  - pytest
  - mypy
  - ruff
