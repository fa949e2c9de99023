# The conda package: the program, the two libraries and the Python package.
#   rattler-build build --recipe ci/recipe --channel conda-forge
package:
  name: moses-communities
  version: 0.1.0

source:
  path: ../..

build:
  script:
    - cmake -S . -B build/conda -G Ninja $CMAKE_ARGS -DBUILD_SHARED_LIBS=ON
      -DMOSES_BUILD_PYTHON=ON -DPython_EXECUTABLE=$PYTHON
    - cmake --build build/conda --parallel $CPU_COUNT
    - cmake --install build/conda
    - cp -r tools/python/moses $SP_DIR/
    - cmake --install build/conda --component python --prefix $SP_DIR

requirements:
  build:
    - ${{ compiler("cxx") }}
    - cmake >=3.25
    - ninja
  host:
    - cli11
    - d3 5.*
    - expat
    - libabseil
    - libarchive
    - libhwy
    - libiconv
    - libutf8proc
    - mimalloc
    - nanobind
    - nlohmann_json
    - python 3.12.*
    - tbb-devel
    - zlib
    - zstd
  run:
    - numpy >=1.24
    - python
  ignore_run_exports:
    from_package:
      - libhwy  # Only its headers are used.

tests:
  - script:
      - moses generate cliques --nodes 200 -o graph.txt
      - moses detect graph.txt -o cover.txt --report page.html
      - python -c "import moses; moses.detect('graph.txt').write('same.txt')"
      - cmp cover.txt same.txt
      - test "$(moses --version)" = "moses $PKG_VERSION"

about:
  summary: Finds highly overlapping communities in large graphs
