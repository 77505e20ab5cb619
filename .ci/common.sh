# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash

# What every step starts with: the checkout as working folder, a cache outside it, and file lists.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
export ISAC_BUILD_DIR=${ISAC_BUILD_DIR:-$PWD/build/ci}
# shellcheck source=utils/lib/build.sh
source utils/lib/build.sh

cache=${XDG_CACHE_HOME:-$HOME/.cache}/isac-ci
mkdir -p "$cache"
export ISAC_JOBS=${ISAC_JOBS:-$(nproc)}
export PYTHONDONTWRITEBYTECODE=1
# Debian's Python has the packages that the steps install; another on the PATH may not.
export PATH=/usr/bin:$PATH
# With these, a checkout at another path still finds its objects in the cache.
export CCACHE_DIR=${CCACHE_DIR:-$cache/ccache} CCACHE_BASEDIR=$root CCACHE_NOHASHDIR=1

# files cpp | python | shell | cmake: lists the sources of one language.
files() {
    local file first kind
    find . \( -name .git -o -path ./build -o -name isac-out -o -name '.*_cache' \) -prune \
        -o -type f -printf '%P\n' | sort | while read -r file; do
        kind=
        case /$file in
        *.cc | *.h) kind=cpp ;;
        *.py | */wscript) kind=python ;;
        *.sh) kind=shell ;;
        *.cmake | *.cmake.in | */CMakeLists.txt) kind=cmake ;;
        *)
            first=
            [[ ! -x $file ]] || read -r first <"$file" || true
            [[ $first != '#!'*python* ]] || kind=python
            [[ $first != '#!'*sh ]] || kind=shell
            ;;
        esac
        [[ $kind != "$1" ]] || echo "$file"
    done
}

# Prepares the build folder, with warnings as errors.
configure_strictly() {
    begin_build
    configure -DISAC_WERROR=ON
    end_build
}
