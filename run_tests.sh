#!/usr/bin/env bash
# ./run_tests.sh [ctest options]       builds and runs the tests
# ./run_tests.sh --validate            runs the long validations instead
# ./run_tests.sh --validate --resume   continues them after an interruption
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/scripts/setup.sh"

needs+=(libcmocka-dev:module:cmocka librandom123-dev:header:Random123/threefry.h "${mpi_needs[@]}")
# One test builds a German locale, and is skipped on a system that lacks its source.
! is_present command dpkg-query || needs+=(locales:package:locales)
install_packages
build "$root/build" all -DBICMLAB_TESTS=ON
if [ "${1:-}" = --validate ]; then
    case ${2:-} in
    "") export BICMLAB_RESUME=0 ;;
    --resume) export BICMLAB_RESUME=1 ;;
    *) echo "run_tests.sh: --validate takes only --resume, not '$2'" >&2 && exit 2 ;;
    esac
    exec cmake --build "$root/build" --target validate
fi
cd "$root/build"
# Two tests share the cores, since many have only one thread. So a thread that waits must not spin.
OMP_WAIT_POLICY=passive ctest --output-on-failure --parallel 2 "$@"
