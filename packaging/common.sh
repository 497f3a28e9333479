# What the packaging scripts share. They read it with `source`.
# shellcheck shell=bash

source_root="$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)"

package_version() {
    sed -n '/^version = /{s/.*"\(.*\)"/\1/p;q}' "$source_root/Cargo.toml"
}

# Usage: windows_icon FILE
windows_icon() {
    convert "$source_root/assets/icon.png" -define icon:auto-resize=256,48,32,24,16 "$1"
}

# Usage: copy_reader FROM TO. FROM is the folder reader/1 of a Placard home, or empty for a package with no reader.
copy_reader() {
    [ -n "$1" ] || return 0
    install -D -m 644 -t "$2" "$1/detection.onnx" "$1/recognition.onnx"
    [ ! -f "$1/characters.yml" ] || install -m 644 -t "$2" "$1/characters.yml"
}
