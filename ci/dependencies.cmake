# Finds the libraries that this configuration needs. If any is missing, one error names them all,
# with the command that installs them.

function(moses_stop_for_missing names)
  set(groups build)
  if(MOSES_BUILD_PYTHON)
    list(APPEND groups python)
  endif()
  if(MOSES_BUILD_TESTS OR MOSES_BUILD_BENCHMARKS)
    list(APPEND groups test)
  endif()
  list(JOIN groups "|" groups)
  file(STRINGS ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/packages.txt packages REGEX "^(${groups}) ")
  list(FILTER packages EXCLUDE REGEX "-N|optional")
  list(TRANSFORM packages REPLACE "^[a-z]+ ([^ ]+).*" "\\1")
  list(JOIN packages " " packages)
  list(JOIN names ", " names)
  message(FATAL_ERROR
    "moses cannot be built without: ${names}.\n"
    "On Debian or Ubuntu, this installs all that it needs:\n"
    "  sudo apt-get install --no-install-recommends ${packages}\n"
    "Anywhere else, use the conda environment of ci/environment.yml.\n")
endfunction()

macro(moses_find name)
  find_package(${name} QUIET ${ARGN})
  if(NOT ${name}_FOUND)
    list(APPEND missing ${name})
  endif()
endmacro()

if(NOT CMAKE_CXX_COMPILER)
  include(CheckLanguage)
  check_language(CXX)
  if(NOT CMAKE_CXX_COMPILER)
    moses_stop_for_missing("a C++ compiler")
  endif()
endif()
enable_language(CXX)

# Only conda's own compiler suits its libraries.
if(DEFINED ENV{CONDA_PREFIX} AND CMAKE_CXX_COMPILER MATCHES "^$ENV{CONDA_PREFIX}/")
  list(APPEND CMAKE_PREFIX_PATH $ENV{CONDA_PREFIX})
endif()

# A program that links the static library needs these too, so the config package finds them again.
set(MOSES_LINKED_PACKAGES TBB LibArchive EXPAT ZLIB zstd utf8proc)
# glibc has iconv built in. But where there is a library of it, its header comes first.
find_library(Iconv_LIBRARY iconv)
if(Iconv_LIBRARY)
  list(APPEND MOSES_LINKED_PACKAGES Iconv)
endif()
list(APPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_LIST_DIR})

set(missing "")
moses_find(absl CONFIG)
foreach(package IN LISTS MOSES_LINKED_PACKAGES)
  moses_find(${package})
endforeach()
moses_find(hwy CONFIG)
moses_find(nlohmann_json CONFIG)
if(MOSES_BUILD_PROGRAM OR MOSES_BUILD_PYTHON)
  moses_find(CLI11 CONFIG)
endif()
if(MOSES_BUILD_PROGRAM OR MOSES_BUILD_BENCHMARKS)
  moses_find(mimalloc CONFIG)
endif()
if(MOSES_BUILD_PYTHON)
  moses_find(Python 3.11 COMPONENTS Interpreter Development.Module)
endif()
if(MOSES_BUILD_TESTS)
  moses_find(GTest CONFIG)
endif()
if(MOSES_BUILD_BENCHMARKS)
  moses_find(benchmark CONFIG)
endif()
if(missing)
  moses_stop_for_missing("${missing}")
endif()
