#!/usr/bin/env bash
# install.sh BICMLAB: installs its build, moves the result, and uses it as its users would.
# shellcheck source=tests/support.sh
source "$(dirname "$0")/support.sh"
quietly() { "$@" >out 2>err; }

check quietly cmake --install "$(dirname "$bicmlab")" --prefix "$scratch/first"
mv first prefix
bicmlab=$scratch/prefix/bin/bicmlab
share=$scratch/prefix/share
check exits 0 run "$share/bicmlab/configs/qam-capacity.yaml"
check has plots/qam-capacity-capacity.png PNG
check has "$share/man/man1/bicmlab.1" '.B \-\-max\-frames'

# The library exports what its headers declare, and no more.
library=$(find prefix -name libbicmlab.so)
check diff <(nm -D --defined-only "$library" | awk '{ print $3 }' | sort) \
    <(cat prefix/include/bicmlab/* | sed -n 's/^BL_API.*[ *]\(bl_[a-z_]*\)(.*/\1/p' | sort)

# At 5 dB even a Gaussian input carries hardly more than this link's 2 bits, and 9 dB is 2 dB more than 8PSK needs.
is_waterfall() { has out "5 dB: FER 1," && has out "9 dB: FER 0,"; }
read -ra flags < <(PKG_CONFIG_PATH=$(dirname "$library")/pkgconfig pkg-config --cflags --libs bicmlab)
check quietly cc -std=c11 -Wall -Werror "$share/bicmlab/examples/own_constellation.c" "${flags[@]}" -lm
check quietly env LD_LIBRARY_PATH="$(dirname "$library")" ./a.out
check is_waterfall
check quietly cmake -S "$share/bicmlab/examples" -B example -DCMAKE_PREFIX_PATH="$scratch/prefix"
check quietly cmake --build example
check quietly example/own_constellation
check is_waterfall

# HDF5 is found without a pkg-config file too.
mkdir modules
IFS=: read -ra folders <<<"${PKG_CONFIG_PATH:-}:$(pkg-config --variable pc_path pkg-config)"
find "${folders[@]}" -maxdepth 1 -name '*.pc' ! -name 'hdf5*' -exec ln -s {} modules \; 2>/dev/null
check quietly env PKG_CONFIG_PATH= PKG_CONFIG_LIBDIR="$scratch/modules" \
    cmake -G "Unix Makefiles" -S "$source_dir" -B bare -DBICMLAB_MPI=OFF
check quietly make -C bare src/io/h5.o
check has bare/CMakeFiles/bicmlab.dir/link.txt libhdf5

# shellcheck source=scripts/completion.sh
source "$share/bash-completion/completions/bicmlab"
completes() {
    COMP_WORDS=("$bicmlab" "${@:2}") COMP_CWORD=$(($# - 1))
    _bicmlab "$bicmlab" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
    [ "${COMPREPLY[*]}" = "$1" ]
}
check completes threshold thr
check completes --max-frames simulate --max-f
check completes "" capacity --max-f
check completes min-sum simulate --decoder m
check completes dvbs2/8psk-9/10 simulate --modcod dvbs2/8psk-9
finish
