# shellcheck shell=bash
# Sourced after needs.sh: installs the outside programs that judge the exports, in the user's cache.

# Copies one list of pinned packages to a folder and runs a command there, unless that is done.
install_pinned() {
  local list=$1 folder=$2
  shift 2
  ! cmp -s "$list" "$folder/installed" || return 0
  echo "Installing the packages of $list in $folder" >&2
  rm -rf "$folder"
  mkdir -p "$folder"
  cp "$list" "$folder/"
  (cd "$folder" && "$@" >&2) || return 1
  cp "$list" "$folder/installed"
}

make_python_environment() {
  python3 -m venv . && bin/python -m pip install --quiet --disable-pip-version-check --only-binary :all: -r requirements.txt
}

install_validators() {
  local pins=tests/cli/export/judges
  # The tests look here, and fail instead of being skipped when this is set.
  export LIFEFORM_VALIDATORS=${LIFEFORM_VALIDATORS:-${XDG_CACHE_HOME:-$HOME/.cache}/lifeform/validators}
  local -a needs=(admesh=admesh povray=povray nodejs=node npm=npm)
  # Debian's Python lacks this module without a further package, which has no program of its own.
  python3 -c 'import ensurepip' 2>/dev/null || needs+=(python3-venv=python3-venv)
  install_packages "${needs[@]}"
  # An environment does not outlive the Python that made it.
  "$LIFEFORM_VALIDATORS/python/bin/python" -c 'import numpy' 2>/dev/null || rm -f "$LIFEFORM_VALIDATORS/python/installed"
  install_pinned "$pins/requirements.txt" "$LIFEFORM_VALIDATORS/python" make_python_environment
  install_pinned "$pins/package.json" "$LIFEFORM_VALIDATORS/node" \
    npm install --prefix . --silent --no-audit --no-fund --ignore-scripts
}
