# What ci/test adds to environment.yml. conda-forge has no Chromium, so the system's is used, if any.
channels:
  - conda-forge
  - nodefaults
dependencies:
  - benchmark
  - ccache
  - clang-tools=22
  - clangxx=22
  - compiler-rt=22
  - git
  - gtest
  - lld=22
  - llvm-tools=22
  - pkgconf
  - shellcheck=0.9
