#!/usr/bin/env bash
# Runs scaling.py with these arguments, after building moses and installing Matplotlib.
set -euo pipefail
# shellcheck source=ci/common.sh
source "$(dirname "$(readlink -f "$0")")/../ci/common.sh"

set_up build python
"$root/tools/moses" --version >&2
has_plots() { "$1/bin/python" -c 'import matplotlib' 2>/dev/null; }
has_plots "$venv" || venv=$MOSES_CACHE/plots
if ! has_plots "$venv"; then
  say "Installing Matplotlib in $venv"
  python3 -m venv --clear "$venv"
  "$venv/bin/python" -m pip install --quiet --constraint "$root/ci/requirements.txt" matplotlib >&2
fi
exec "$venv/bin/python" "$root/bench/scaling.py" "$@"
