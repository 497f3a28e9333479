#!/usr/bin/env bash
# Packs a program from packaging/windows/cargo.sh as an installer and a portable zip.
# Usage: packaging/windows.sh PROGRAM FOLDER [READER_FOLDER]
set -euo pipefail
# shellcheck source=packaging/common.sh
source "$(dirname "$0")/common.sh"
mkdir -p "$2"
name="$(realpath "$2")/placard-$(package_version)-windows"

scratch="$(mktemp -d)"
trap 'rm -r "$scratch"' EXIT
files="$scratch/Placard"
mkdir "$files"

# Marked as a window's program, it opens no console. placard.com stands in for it at a prompt.
x86_64-w64-mingw32-objcopy --strip-all --subsystem windows "$1" "$files/placard.exe"
x86_64-w64-mingw32-gcc -municode -Os -s -Wall -Werror -o "$files/placard.com" "$source_root/packaging/windows/console.c"
cp "$source_root/LICENSE" "$files/LICENSE.txt"
python3 "$source_root/packaging/notices.py" x86_64-pc-windows-gnu >"$files/THIRD-PARTY.txt"
copy_reader "${3:-}" "$files/reader"

windows_icon "$scratch/placard.ico"
makensis -V2 -WX -DVERSION="$(package_version)" -DFILES="$files" -DICON="$scratch/placard.ico" \
    -DCOMPRESSOR="${COMPRESSOR:-lzma}" -DOUT="$name-setup.exe" "$source_root/packaging/windows/installer.nsi"
(cd "$scratch" && python3 -m zipfile --create "$name-portable.zip" Placard)
