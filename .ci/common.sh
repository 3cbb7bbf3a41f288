# Sourced by package, platforms and hosts. They share one release build, in cargo's usual folder.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
work=$root/target/ci
prefix=$work/prefix
c_flags=(-std=c99 -O1 -Wall -Wextra -pedantic -Werror)
# A library found this way could be another one than the one under test.
unset LD_LIBRARY_PATH
unset CARGO_TARGET_DIR RUSTC

step() { echo "== [${SECONDS} s] $*"; }

fail() {
  echo "failed: $*" >&2
  exit 1
}

# snippet PAGE NAME: prints the code block after `<!-- NAME -->` in docs/PAGE.md.
snippet() {
  awk -v mark="<!-- $2 -->" '
    $0 == mark { found = 1; next }
    found && /^```/ { if (inside) exit; inside = 1; next }
    inside { print }
    END { if (!inside) { print "no snippet " mark > "/dev/stderr"; exit 1 } }' "$root/docs/$1.md"
}

# run_snippet PAGE NAME: runs such a block of shell commands in the current folder.
run_snippet() {
  local commands
  commands=$(snippet "$1" "$2")
  bash -euo pipefail -c "$commands"
}

# Builds in $work/build and installs into $prefix, with the manual's commands.
install_native() {
  local commands
  commands=$(snippet integration install | sed 's/-S \./-S "$SOURCE"/')
  mkdir -p "$work"
  rm -rf "$prefix"
  (cd "$work" && SOURCE=$root PREFIX=$prefix CARGO_TARGET_DIR=$root/target bash -euc "$commands")
}

# Succeeds if the names on standard input are exactly the functions of spiral.h.
exports_match_header() {
  diff <(sed -nE 's/^[A-Za-z][^(]*(spiral_[a-z0-9_]+)\(.*/\1/p' "$root/include/spiral.h" | sort) <(sort) ||
    fail "the library's exports (>) are not the header's functions (<)"
}
