#!/bin/sh
# Installs lhfluid outside the checkout in each of the four ways, and verifies the example project with each.
# It installs what is committed, and builds three times, so it takes some minutes.
set -eu
cd "$(dirname "$0")/.."
checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -R fixtures/example "$scratch/example"

verify() {
    (cd "$scratch/example" && env -i "$1" --no-cache --deny-assumptions)
}

tar -xzf "$(package/archive.sh)" -C "$scratch"
ldd "$scratch"/lhfluid-*/bin/lhfluid | grep libz3 | grep -q "$scratch"
verify "$scratch"/lhfluid-*/bin/lhfluid

wheel=$(package/wheel.sh)
python3 -m pip install --quiet --disable-pip-version-check --target "$scratch/uv" uv
UV_TOOL_DIR="$scratch/tools" UV_TOOL_BIN_DIR="$scratch/from-wheel" "$scratch/uv/bin/uv" tool install --quiet --offline "$wheel"
ldd "$(realpath "$scratch/from-wheel/lhfluid")" | grep libz3 | grep -q "$scratch/tools"
verify "$scratch/from-wheel/lhfluid"

python3 -m pip install --quiet --disable-pip-version-check --target "$scratch/z3" z3-solver==5.5.0.0
export LHFLUID_Z3_DIR="$scratch/z3/z3/lib"
cargo package --quiet --no-verify --target-dir "$scratch/packaged"
mkdir "$scratch/crate"
tar -xzf "$scratch"/packaged/package/*.crate -C "$scratch/crate" --strip-components 1
cd "$scratch"
cargo install --quiet --locked --path crate --root from-crate --target-dir build
verify "$scratch/from-crate/bin/lhfluid"
cargo install --quiet --locked --git "file://$checkout" lhfluid --root from-git --target-dir build
verify "$scratch/from-git/bin/lhfluid"
