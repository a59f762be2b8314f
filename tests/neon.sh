#!/usr/bin/env bash
# neon.sh FOLDER NATIVE: builds tests/kernels.c for 64-bit ARM in FOLDER and runs it under qemu. The NEON kernels must
# give the bits that the same program, NATIVE, gives on this machine.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/../scripts/setup.sh"
needs+=(gcc-aarch64-linux-gnu:command:aarch64-linux-gnu-gcc libc6-dev-arm64-cross:package:libc6-dev-arm64-cross
    qemu-user:command:qemu-aarch64)
install_packages

# The libraries' headers are this machine's. The program calls none of them, so it needs no ARM build of them.
build "$1" kernels -DBICMLAB_TESTS=ON -DBICMLAB_WERROR=ON -DBICMLAB_MPI=OFF -DCMAKE_SKIP_RPATH=ON -DCMAKE_SYSTEM_NAME=Linux \
    -DCMAKE_SYSTEM_PROCESSOR=aarch64 -DCMAKE_C_COMPILER=aarch64-linux-gnu-gcc \
    -DCMAKE_C_FLAGS="-idirafter /usr/include -ffunction-sections -fdata-sections" \
    -DCMAKE_EXE_LINKER_FLAGS="-static -Wl,--gc-sections"
qemu-aarch64 "$1/tests/kernels" | tee "$1/digests"
diff <(sed -n '/^rates/d; s/ neon / /p' "$1/digests") <("$2" | sed -n '/^rates/d; s/ portable / /p')
