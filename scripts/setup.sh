# shellcheck shell=bash
# Sourced by the scripts at the top: installs what is missing, and builds.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# Each need is "Debian package:kind:name", where the kind says how to look for the name.
needs=(
    gcc:command:cc libc6-dev:header:stdio.h make:command:make cmake:command:cmake
    pkg-config:command:pkg-config libgsl-dev:module:gsl libnlopt-dev:module:nlopt
    libhdf5-dev:hdf5:hdf5 libyaml-dev:module:yaml-0.1 libfftw3-dev:module:fftw3f
    libmatio-dev:optional:matio gnuplot-nox:command:gnuplot
)

# shellcheck disable=SC2034
mpi_needs=(libopenmpi-dev:mpi_header:mpi.h openmpi-bin:command:mpirun)

# Without asking for a password.
can_install() { command -v apt-get && { [ "$(id -u)" -eq 0 ] || sudo -n true; }; }

is_present() {
    case $1 in
    command) command -v "$2" ;;
    module) pkg-config --exists "$2" ;;
    hdf5) pkg-config --exists "$2" || command -v h5cc || command -v h5pcc || [ -d "${HDF5_ROOT:-}" ] ;;
    optional) pkg-config --exists "$2" || ! can_install ;;
    header) echo "#include <$2>" | cc -E - ;;
    mpi_header) echo "#include <$2>" | mpicc -E -x c - ;;
    package) dpkg-query --show --showformat="\${Status}" "$2" | grep "ok installed" ;;
    esac >/dev/null 2>&1
}

# Installs the needs that are missing.
install_packages() {
    local need package kind name packages=() missing=() as_root=()
    for need in "${needs[@]}"; do
        IFS=: read -r package kind name <<<"$need"
        if ! is_present "$kind" "$name"; then
            packages+=("$package")
            missing+=("$name (Debian: $package)")
        fi
    done
    [ ${#packages[@]} -gt 0 ] || return 0

    [ "$(id -u)" -eq 0 ] || as_root=(sudo)
    echo "Missing: ${missing[*]}" >&2
    if ! is_present command apt-get || ! is_present command "${as_root[0]:-env}"; then
        echo "Install these, then run this again." >&2
        return 1
    fi
    "${as_root[@]}" apt-get update -qq >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${packages[@]}" >&2
}

# build FOLDER TARGET [CMAKE OPTION...]. It is silent unless it fails.
build() {
    local folder=$1 target=$2
    shift 2
    [ -x "$folder/bicmlab" ] || echo "Building in $folder" >&2
    mkdir -p "$folder"
    if ! { cmake -S "$root" -B "$folder" "$@" &&
        cmake --build "$folder" --target "$target" --parallel "$(getconf _NPROCESSORS_ONLN)"; } \
        >"$folder/build.log" 2>&1; then
        grep -v '^\[ *[0-9]*%\]' "$folder/build.log" >&2
        return 1
    fi
}
