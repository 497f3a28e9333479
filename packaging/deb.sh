#!/usr/bin/env bash
# Packs a built program as a Debian package. Usage: packaging/deb.sh [PROGRAM] [FOLDER] [READER_FOLDER]
set -euo pipefail
# shellcheck source=packaging/common.sh
source "$(dirname "$0")/common.sh"
program="$(realpath "${1:-$source_root/target/release/placard}")"
out="${2:-.}"
version="$("$program" --version | cut -d' ' -f2)"
glibc="$(objdump -T "$program" | grep -o 'GLIBC_[0-9.]*' | sort -V | tail -1 | cut -d_ -f2)"

root="$(mktemp -d)"
trap 'rm -r "$root"' EXIT
umask 022
chmod 755 "$root"
put() { install -D -m 644 /dev/stdin "$root/$1"; }

install -D -m 755 "$program" "$root/usr/bin/placard"
copy_reader "${3:-}" "$root/usr/share/placard/reader"
put usr/share/applications/placard.desktop <"$source_root/packaging/placard.desktop"
put usr/share/icons/hicolor/scalable/apps/placard.svg <"$source_root/assets/icon.svg"
put usr/share/doc/placard/copyright <"$source_root/LICENSE"
python3 "$source_root/packaging/notices.py" | put usr/share/doc/placard/THIRD-PARTY.txt
"$program" completions bash | put usr/share/bash-completion/completions/placard
"$program" completions zsh | put usr/share/zsh/vendor-completions/_placard
"$program" completions fish | put usr/share/fish/vendor_completions.d/placard.fish
# Tesseract only stands in for the text reader.
optional="Suggests: ffmpeg, fonts-noto-cjk"
[ -n "${3:-}" ] || optional+=$'\nRecommends: tesseract-ocr'
put DEBIAN/control <<CONTROL
Package: placard
Version: $version
Architecture: $(dpkg --print-architecture)
Maintainer: The Placard authors
Section: text
Priority: optional
Installed-Size: $(du -sk "$root" | cut -f1)
Depends: libc6 (>= $glibc), libgcc-s1, libgl1, libegl1, libxkbcommon-x11-0, libx11-xcb1, libxcursor1, libxi6, libxrandr2
$optional
Description: metadata editor for digital collections
 Shows a spreadsheet of records beside their objects, and checks every
 field against a metadata application profile as you type.
CONTROL
dpkg-deb --root-owner-group -Zgzip --build "$root" "$out"
