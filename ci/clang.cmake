# A toolchain file: the Clang of the present conda environment, or else the system's newest.
foreach(version RANGE 16 30)
  list(PREPEND clang_names clang++-${version})
endforeach()
find_program(CMAKE_CXX_COMPILER clang++ PATHS ENV CONDA_PREFIX PATH_SUFFIXES bin NO_DEFAULT_PATH)
find_program(CMAKE_CXX_COMPILER NAMES ${clang_names} clang++ REQUIRED)
