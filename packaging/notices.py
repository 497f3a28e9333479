#!/usr/bin/env python3
"""Print the licence notices of everything built into Placard for a target, or else for this platform.

Usage: python3 packaging/notices.py [TARGET] > THIRD-PARTY.txt
"""

import json
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
DATA_NOTICES = [
    "packaging/reader-notice.txt",
    "vocabularies/README.md",
    "vocabularies/spelling/LICENSE.txt",
    "assets/fonts/Inter-LICENSE.txt",
    "assets/fonts/Phosphor-LICENSE.txt",
]
NOTICE_WORDS = ("licen", "copying", "notice", "ofl", "ufl")


def output_of(*command: str) -> str:
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def linked_crates(target: str) -> list[dict[str, Any]]:
    tree = output_of("cargo", "tree", "--locked", "--target", target, "--edges", "normal", "--prefix", "none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    metadata = output_of("cargo", "metadata", "--locked", "--format-version", "1", "--filter-platform", target)
    packages = json.loads(metadata)["packages"]
    return [crate for crate in packages if crate["source"] and (crate["name"], "v" + crate["version"]) in linked]


def notices_of(crate: dict[str, Any]) -> list[str]:
    folder = Path(crate["manifest_path"]).parent
    # Crates that embed fonts keep those licences in subfolders.
    files = [file for file in folder.rglob("*") if file.is_file() and file.suffix != ".rs"]
    wanted = [file for file in sorted(files) if any(word in file.name.lower() for word in NOTICE_WORDS)]
    return [file.read_text(encoding="utf-8", errors="replace").strip() for file in wanted]


def main() -> None:
    target = sys.argv[1] if len(sys.argv) > 1 else output_of("rustc", "--print", "host-tuple").strip()
    lines = ["Placard holds these crates, unchanged. The source of each is published under its name and version.", ""]
    users: defaultdict[str, list[str]] = defaultdict(list)
    for crate in linked_crates(target):
        name = f"{crate['name']} {crate['version']}"
        lines.append(f"{name}: {crate['license']} {crate['repository'] or ''}".rstrip())
        for notice in notices_of(crate):
            users[notice].append(name)
    for path in DATA_NOTICES:
        users[(ROOT / path).read_text(encoding="utf-8")].append(path)
    for notice, names in users.items():
        lines += ["", "=" * 79, ", ".join(names), "=" * 79, notice]
    sys.stdout.buffer.write("\n".join(lines).encode() + b"\n")


if __name__ == "__main__":
    main()
