# shellcheck shell=bash
# Sourced by the other scripts: finds what this machine lacks, and installs it or names it.

# Prints the Debian package of each "package=program" or "package=library.so" that is missing.
missing_packages() {
  local need libraries
  libraries=$(PATH=$PATH:/sbin:/usr/sbin ldconfig -p 2>/dev/null || true)
  for need in "$@"; do
    case ${need#*=} in
      *.so*) [[ $libraries == *"${need#*=}"* ]] ;;
      *) command -v "${need#*=}" >/dev/null ;;
    esac || echo "${need%%=*}"
  done
}

# Fails, having said why, if a package is still missing afterwards.
install_packages() {
  local -a packages as_root=()
  [[ $(uname -s) == Linux ]] || return 0
  mapfile -t packages < <(missing_packages "$@")
  ((${#packages[@]})) || return 0
  if ! command -v apt-get >/dev/null; then
    echo "Please install your system's versions of these Debian packages: ${packages[*]}" >&2
    return 1
  fi
  echo "Installing system packages with apt-get: ${packages[*]}" >&2
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq >&2 || true
  if ! "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${packages[@]}" >&2; then
    echo "They could not be installed. As root, run: apt-get install ${packages[*]}" >&2
    return 1
  fi
}

require_rust() {
  PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin
  if ! command -v cargo >/dev/null; then
    echo "Lifeform needs Rust 1.95 or later. Install it from https://rustup.rs" >&2
    return 1
  fi
}

# shellcheck disable=SC2034 # Used by the scripts that source this one.
{
  TO_BUILD=(build-essential=c++)
  # Mesa's drivers include a software one, so wgpu works with no graphics card.
  TO_DRAW=(libvulkan1=libvulkan.so.1 mesa-vulkan-drivers=libvulkan_lvp.so)
  TO_OPEN_A_WINDOW=(libxkbcommon-x11-0=libxkbcommon-x11.so.0 libxcursor1=libXcursor.so.1
    libxi6=libXi.so.6 libx11-xcb1=libX11-xcb.so.1)
  TO_TEST_FILMS=(ffmpeg=ffmpeg)
  TO_TEST_A_WINDOW=(xvfb=Xvfb xdotool=xdotool imagemagick=import)
}
