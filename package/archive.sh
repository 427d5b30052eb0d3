#!/bin/sh
# Builds target/lhfluid-VERSION-MACHINE.tar.gz, which carries Z3 and needs neither Rust nor Python, and prints its path.
set -eu
cd "$(dirname "$0")/.."
./setup >&2
cargo build --release --locked >&2

binary=target/release/lhfluid
name="lhfluid-$("$binary" --version | cut -d' ' -f2)-$(uname -m)-linux"
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
mkdir -p "$stage/$name/bin" "$stage/$name/lib"
cp "$binary" "$stage/$name/bin/"
cp -L "$(ldd "$binary" | sed -n 's/.*libz3[^ ]* => \(.*\) (0x.*/\1/p')" "$stage/$name/lib/"
cp -R README.md LICENSE docs "$stage/$name/"
{
    echo "lib/ holds Z3, copyright Microsoft Corporation, under the MIT License:"
    sed -n '/^Permission/,$p' LICENSE
} >"$stage/$name/LICENSE-Z3"
tar -czf "target/$name.tar.gz" -C "$stage" "$name"
echo "target/$name.tar.gz"
