# Sourced by the other scripts. They share one release build, in cargo's usual folder.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
work=$root/target/ci
prefix=$work/prefix
venv=$root/target/venv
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

install_python_tools() {
  [[ -x $venv/bin/pip ]] || python3 -m venv "$venv"
  "$venv/bin/pip" install --quiet --disable-pip-version-check --no-compile --requirement "$root/tests/hosts/requirements.txt"
}

# Builds the Python package's wheel in $work/wheel, and installs it beside those tools.
install_package() {
  install_python_tools
  rm -rf "$work/wheel"
  CARGO_TARGET_DIR=$root/target "$venv/bin/pip" wheel --quiet --disable-pip-version-check --no-deps -w "$work/wheel" "$root"
  "$venv/bin/pip" install --quiet --disable-pip-version-check --no-deps --force-reinstall "$work"/wheel/*.whl
}

# write_cross_config FOLDER: builds under it get a standard library from Debian's Rust, and so need no rustup target.
write_cross_config() {
  mkdir -p "$1/.cargo"
  # Light optimisation: full builds would take many minutes.
  cat >"$1/.cargo/config.toml" <<'END'
unstable.build-std = ["std", "panic_unwind"]
profile.release = { opt-level = 1, codegen-units = 64, package."*".opt-level = 0 }
END
}

# Succeeds if the names on standard input are exactly the functions of spiral.h.
exports_match_header() {
  diff <(sed -nE 's/^[A-Za-z][^(]*(spiral_[a-z0-9_]+)\(.*/\1/p' "$root/include/spiral.h" | sort) <(sort) ||
    fail "the library's exports (>) are not the header's functions (<)"
}
