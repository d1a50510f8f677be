# All that the programs and their tests need. ./run installs it where apt does not serve. By hand:
#   micromamba create --file packaging/environment.yml
name: cutdensity
channels:
  - conda-forge
  - nodefaults
dependencies:
  - cxx-compiler
  - cmake>=3.22
  - ninja
  - pkg-config
  - libboost-headers
  - nlohmann_json
  - fmt
  - cli11
  - libhwy
  - coin-or-clp
  - mpfr
  - gmp
  - zlib
  - libflint
  - catch2
