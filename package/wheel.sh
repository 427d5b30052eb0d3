#!/bin/sh
# Builds a Python wheel in target/ with the contents of the release archive, and prints its path.
# It holds no Python: the installer puts the binary in bin/, and Z3 in lib/lhfluid/ beside it.
set -eu
cd "$(dirname "$0")/.."
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
mkdir "$stage/archive"
archive=$(package/archive.sh)
tar -xzf "$archive" -C "$stage/archive" --strip-components 1

version=$("$stage/archive/bin/lhfluid" --version | cut -d' ' -f2)
root="$stage/wheel/lhfluid-$version"
mkdir -p "$root.data/data/lib" "$root.dist-info/licenses"
mv "$stage/archive/bin" "$root.data/scripts"
mv "$stage/archive/lib" "$root.data/data/lib/lhfluid"
cp "$stage"/archive/LICENSE* "$root.dist-info/licenses/"
cat - README.md >"$root.dist-info/METADATA" <<END
Metadata-Version: 2.4
Name: lhfluid
Version: $version
Summary: $(sed -n 's/^description = "\(.*\)"/\1/p' Cargo.toml)
License-Expression: MIT
License-File: LICENSE
License-File: LICENSE-Z3
Description-Content-Type: text/markdown

END
tag="py3-none-linux_$(uname -m)"
cat >"$root.dist-info/WHEEL" <<END
Wheel-Version: 1.0
Generator: package/wheel.sh
Root-Is-Purelib: false
Tag: $tag
END
python3 -m pip install --quiet --disable-pip-version-check --target "$stage/tools" wheel >&2
PYTHONPATH="$stage/tools" python3 -m wheel pack --dest-dir target "$stage/wheel" >&2
echo "target/lhfluid-$version-$tag.whl"
