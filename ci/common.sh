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

# Installs what these groups lack. If conda supplies them, it also enters that environment.
set_up() {
  local prefix script
  prefix=$("$root/ci/setup" --prefix "$@")
  [[ -n $prefix && $prefix != "${CONDA_PREFIX:-}" ]] || return 0
  export CONDA_PREFIX=$prefix PATH=$prefix/bin:$PATH
  set +eu # These scripts name the compiler, and are not written for a strict shell.
  for script in "$prefix"/etc/conda/activate.d/*.sh; do
    # shellcheck source=/dev/null
    source "$script" >/dev/null
  done
  set -eu
}

# Installs all that lint and tests need, and goes to the root with those tools on the path.
set_up_development() {
  set_up build python test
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

# The rest is for scripts that have a function step_NAME for each of their all_steps.

check_steps() {
  local step
  for step in "$@"; do
    # shellcheck disable=SC2154
    declare -F "step_$step" >/dev/null || die "There is no step '$step'. The steps: ${all_steps[*]}"
  done
}

# usage: run_step STEP VERDICT_FILE
run_step() {
  local start=$SECONDS status verdict=passed
  say "== $1"
  # As part of a condition, the step would not stop at its first failing command.
  set +e
  (
    set -e
    "step_$1"
  )
  status=$?
  set -e
  ((status == 0)) || verdict=FAILED
  echo "$verdict in $((SECONDS - start)) s" >"$2"
}

# usage: sum_up FOLDER STEP...
sum_up() {
  local step verdict failed=()
  for step in "${@:2}"; do
    verdict=$(<"$1/$step.verdict")
    say "== $step $verdict"
    [[ $verdict == passed* ]] || failed+=("$step")
  done
  ((${#failed[@]} == 0)) || die "Failed: ${failed[*]}"
}
