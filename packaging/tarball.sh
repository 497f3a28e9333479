#!/usr/bin/env bash
# Packs a program built for Linux as a folder that runs wherever it is unpacked.
# Usage: packaging/tarball.sh PROGRAM FOLDER [READER_FOLDER]
set -euo pipefail
# shellcheck source=packaging/common.sh
source "$(dirname "$0")/common.sh"

scratch="$(mktemp -d)"
trap 'rm -r "$scratch"' EXIT
umask 022
files="$scratch/placard"

install -D -m 755 "$1" "$files/placard"
install -m 644 -t "$files" "$source_root/LICENSE" "$source_root/README.md"
python3 "$source_root/packaging/notices.py" >"$files/THIRD-PARTY.txt"
copy_reader "${3:-}" "$files/reader"

mkdir -p "$2"
tar --owner=0 --group=0 -C "$scratch" -czf "$2/placard-$(package_version)-linux-$(uname -m).tar.gz" placard
