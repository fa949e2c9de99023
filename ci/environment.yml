# All that builds moses, from conda-forge, for any Linux and without root. ci/setup makes it where
# apt does not serve. By hand:  micromamba create --file ci/environment.yml
name: moses
channels:
  - conda-forge
  - nodefaults
dependencies:
  - cli11
  - cmake>=3.25
  - cxx-compiler
  - d3=5
  - expat
  - libabseil
  - libarchive
  - libhwy
  - libiconv
  - libutf8proc
  - mimalloc
  - ninja
  - nlohmann_json
  - pip
  - python=3.12
  - tbb-devel>=2021.7
  - zlib
  - zstd
