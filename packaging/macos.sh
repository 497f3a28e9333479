#!/usr/bin/env bash
# Packs a universal program as Placard.app, in a disk image. Run it on macOS.
# Usage: packaging/macos.sh PROGRAM OUT_FOLDER [READER_FOLDER]
set -euo pipefail
if [ $# -lt 2 ] || [ $# -gt 3 ]; then
    echo "Usage: $0 PROGRAM OUT_FOLDER [READER_FOLDER]" >&2
    exit 2
fi
source_root="$(cd "$(dirname "$0")/.." && pwd)"
program="$1"
out="$2"
reader="${3:-}"

if ! lipo "$program" -verify_arch arm64 x86_64; then
    echo "$program is not built for both arm64 and x86_64. Join the two with lipo -create." >&2
    exit 1
fi

work="$(mktemp -d)"
trap 'rm -rf "$work"' EXIT
umask 022
app="$work/image/Placard.app"
resources="$app/Contents/Resources"
mkdir -p "$app/Contents/MacOS" "$resources" "$work/Placard.iconset" "$out"

install -m 755 "$program" "$app/Contents/MacOS/placard"
version="$("$app/Contents/MacOS/placard" --version | cut -d' ' -f2)"
# A bundle's version is numbers alone.
sed "s/@VERSION@/${version%%[-+]*}/" "$source_root/packaging/macos-Info.plist" >"$app/Contents/Info.plist"
plutil -lint "$app/Contents/Info.plist"

for name_and_size in 16x16:16 16x16@2x:32 32x32:32 32x32@2x:64 128x128:128 128x128@2x:256 256x256:256; do
    size="${name_and_size#*:}"
    sips -z "$size" "$size" "$source_root/assets/icon.png" \
        --out "$work/Placard.iconset/icon_${name_and_size%:*}.png" >/dev/null
done
iconutil --convert icns --output "$resources/Placard.icns" "$work/Placard.iconset"

cp "$source_root/LICENSE" "$resources/LICENSE.txt"
python3 "$source_root/packaging/notices.py" >"$resources/THIRD-PARTY.txt"
if [ -n "$reader" ]; then
    cp -RL "$reader/." "$resources/reader"
fi
chmod -R a+rX "$work/image"

# Apple silicon runs nothing unsigned, and nothing is signed that has Finder's attributes on it.
xattr -cr "$app"
codesign --force --sign - "$app"
codesign --verify --strict "$app"

ln -s /Applications "$work/image/Applications"
hdiutil create -volname Placard -srcfolder "$work/image" -fs HFS+ -format UDZO -ov "$out/placard-$version-macos.dmg"
