# shellcheck shell=bash
# Shared by the scripts of ci/ and by the launcher.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
export MOSES_CACHE=${MOSES_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/moses}
export MOSES_JOBS=${MOSES_JOBS:-$(nproc)}
venv=$MOSES_CACHE/venv

say() { printf '%s\n' "$*" >&2; }

die() {
  say "$*"
  exit 1
}

# Installs all that lint and tests need, and goes to the root with those tools on the path.
set_up_development() {
  "$root/ci/setup" build python test
  export PATH=$venv/bin:$PATH VIRTUAL_ENV=$venv
  unset PYTHONDONTWRITEBYTECODE # Or each start would compile NumPy and pandas again.
  cd "$root" || exit
}

# Configures a preset, and shows CMake's output only if that fails.
configure() {
  local log python=()
  if [[ $1 == ci || $1 == lint ]]; then
    python=(-DMOSES_BUILD_PYTHON=ON "-DPython_EXECUTABLE=$venv/bin/python")
  fi
  log=$(cmake -S "$root" --preset "$1" "${python[@]}" 2>&1) || die "$log"
}
