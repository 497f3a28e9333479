#!/usr/bin/env bash
# Runs Cargo for Windows with MinGW, linking in the program's icon and name. Usage: cargo.sh build --release --locked
set -euo pipefail
# shellcheck source=packaging/common.sh
source "$(dirname "$0")/../common.sh"
cd "$source_root"

resources="$(realpath -m "${CARGO_TARGET_DIR:-target}/windows-resources")"
version="$(package_version)"
mkdir -p "$resources"
windows_icon "$resources/placard.ico"
sed "s/@VERSION@/$version/; s/@NUMBERS@/$(tr . , <<<"${version%%-*}"),0/" packaging/windows/placard.rc |
    x86_64-w64-mingw32-windres -I "$resources" -O coff -o "$resources/placard.o"

export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUSTFLAGS="-C link-arg=$resources/placard.o"
exec cargo "$1" --target x86_64-pc-windows-gnu "${@:2}"
