#!/usr/bin/env python3
"""Draw the sample collection's posters. Every person, project and school on them is invented.

Usage: python3 assets/make_sample.py

Needs cargo, rsvg-convert and ImageMagick, and the fonts Inter and Fraunces installed.
"""

import math
import random
import subprocess
import textwrap
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

OBJECTS = Path(__file__).resolve().parent / "sample" / "objects"
WIDTH, HEIGHT, MARGIN = 1200, 1800, 90
FOOTER = "Advisors: Ruth Calloway, Dev Marchetti"
SCHOOL = "Harbour School of Design"


@dataclass
class Poster:
    file: str
    title: str
    student: str
    summary: str
    notes: tuple[str, str, str]
    paper: str
    ink: str
    colours: tuple[str, str, str]
    art: Callable[["Poster"], str]


def circle(x: float, y: float, radius: float, fill: str, extra: str = "") -> str:
    return f'<circle cx="{x:.0f}" cy="{y:.0f}" r="{radius:.0f}" fill="{fill}" {extra}/>'


def box(x: float, y: float, width: float, height: float, fill: str, corner: float = 0) -> str:
    return f'<rect x="{x:.0f}" y="{y:.0f}" width="{width:.0f}" height="{height:.0f}" rx="{corner}" fill="{fill}"/>'


def text(x: float, y: float, size: int, fill: str, words: str, face: str = "Inter", weight: int = 400) -> str:
    return f'<text x="{x}" y="{y}" font-family="{face}" font-weight="{weight}" font-size="{size}" fill="{fill}">{words}</text>'


def bus(poster: Poster) -> str:
    moon, town, body = poster.colours
    chance = random.Random(1)
    stars = [circle(chance.uniform(0, WIDTH), chance.uniform(0, 480), chance.uniform(2, 4), poster.ink) for _ in range(60)]
    towers = [box(x, 900 - (tall := chance.uniform(260, 520)), 112, tall, town) for x in range(0, WIDTH, 120)]
    windows = [box(250 + 136 * n, 640, 112, 100, moon, 12) for n in range(5)]
    wheels = [circle(x, 850, 52, poster.paper) + circle(x, 850, 22, poster.ink) for x in (370, 810)]
    return "".join([*stars, circle(900, 230, 130, moon), *towers, box(220, 605, 740, 245, body, 36), *windows, *wheels])


def garden(poster: Poster) -> str:
    leaf, bloom, sun = poster.colours
    parts = [circle(600, 900, 560, sun)]
    for n, tall in enumerate((380, 560, 700, 520, 400)):
        x, top = 200 + n * 200, 900 - tall
        parts.append(box(x - 7, top, 14, tall, leaf))
        for y in range(top + 190, 880, 120):
            parts += [f'<path d="M{x} {y}q0-80 {85 * side}-80q0 80 {-85 * side} 80z" fill="{leaf}"/>' for side in (-1, 1)]
        parts += [circle(x + 46 * math.cos(k * math.pi / 3), top + 46 * math.sin(k * math.pi / 3), 32, bloom) for k in range(6)]
        parts.append(circle(x, top, 26, poster.paper))
    return "".join(parts)


def tides(poster: Poster) -> str:
    sun, shallow, deep = poster.colours
    parts = [circle(380, 330, 190, sun)]
    for n in range(6):
        points = " ".join(f"{x},{400 + n * 85 + 34 * math.sin(x / 95 + n * 1.4):.0f}" for x in range(0, WIDTH + 10, 10))
        parts.append(f'<polygon points="{points} {WIDTH},900 0,900" fill="{(shallow, poster.paper, deep)[n % 3]}"/>')
    return "".join(parts)


def voices(poster: Poster) -> str:
    heights = [60 + 600 * abs(math.sin(n * 0.42)) * math.sin(math.pi * (n + 1) / 22) for n in range(21)]
    return "".join(box(MARGIN + n * 49.5, 470 - tall / 2, 30, tall, poster.colours[n % 3], 15) for n, tall in enumerate(heights))


def quilt(poster: Poster) -> str:
    chance, parts = random.Random(7), []
    for x, y in ((x, y) for x in range(0, WIDTH, 300) for y in range(0, 900, 300)):
        ground, figure = chance.sample([*poster.colours, poster.ink], 2)
        turn = f"rotate({chance.choice((0, 90, 180, 270))} {x + 150} {y + 150})"
        parts += [box(x, y, 300, 300, ground), f'<path d="M{x} {y}h300a300 300 0 0 1-300 300z" fill="{figure}" transform="{turn}"/>']
    return "".join(parts)


def rings(poster: Poster) -> str:
    return "".join(circle(600, 470 + n * 34, 400 - n * 48, (*poster.colours, poster.paper)[n % 4]) for n in range(8))


def hills(poster: Poster) -> str:
    far, near, sun = poster.colours
    trail = f'<path d="M380 900q300-110 130-190t190-220" fill="none" stroke="{poster.paper}" stroke-width="16" stroke-dasharray="34 26"/>'
    ranges = f'<polygon points="0,900 0,520 260,250 520,560 900,300 1200,600 1200,900" fill="{far}"/>'
    return circle(640, 280, 150, sun) + ranges + f'<polygon points="80,900 700,440 1200,860 1200,900" fill="{near}"/>' + trail


def shelves(poster: Poster) -> str:
    chance, parts = random.Random(3), []
    for floor in (450, 860):
        x = float(MARGIN)
        while x < WIDTH - MARGIN - 70:
            wide, tall = chance.uniform(48, 84), chance.uniform(210, 330)
            parts += [box(x, floor - tall, wide, tall, chance.choice(poster.colours), 6), box(x + 10, floor - tall + 34, wide - 20, 10, poster.paper)]
            x += wide + 8
        parts.append(box(MARGIN - 20, floor, WIDTH - 2 * MARGIN + 40, 18, poster.ink, 9))
    return "".join(parts)


POSTERS = [
    Poster("2024_ines_okafor.pdf", "Night Bus", "Inês Okafor", "A timetable that helps shift workers get home safely after midnight.",
           ("Twelve nurses kept a diary of their late journeys.", "The wait felt longer than the ride for all of them.", "Interaction Design for Transportation and Accessibility."),
           "#141c3f", "#f4f1e6", ("#f7c85c", "#243066", "#e4572e"), bus),
    Poster("2024_tomas_reyes.jpg", "Who Waters the Garden?", "Tomas Reyes", "A shared rota that keeps a community garden alive through the summer.",
           ("We dug beside forty gardeners for one season.", "Plots failed when their owners went on holiday.", "Service Design for Families and Sustainability."),
           "#fbf3e2", "#24402f", ("#2f6b4a", "#e2634b", "#f6dc9c"), garden),
    Poster("2024_mei_lindqvist.png", "Slack Water", "Mei Lindqvist", "Tide tables redrawn so that new swimmers can read them at a glance.",
           ("Thirty swimmers read five charts aloud.", "Curves were understood sooner than columns.", "Data Visualization for Beginners."),
           "#eef5f4", "#10384a", ("#f08a5d", "#58b0b8", "#14587a"), tides),
    Poster("2024_noor_haddad.pdf", "Say It Again", "Noor Haddad", "Captions that show tone as well as words, made with deaf students.",
           ("Six workshops sketched the sound of sarcasm.", "Weight and spacing carried tone best.", "Accessibility in Education, for Students."),
           "#20162e", "#f6eefb", ("#ff7aa2", "#ffc15e", "#8f7bff"), voices),
    Poster("2023_felix_brandt.jpg", "Mend Together", "Felix Brandt", "A booking service that pairs torn clothes with neighbours who can sew.",
           ("We ran nine repair evenings in a laundry.", "People came for a patch and stayed to learn.", "Service Design for the General Public."),
           "#f5ede0", "#232a3d", ("#d9503f", "#e9b44c", "#f5ede0"), quilt),
    Poster("2023_ada_wren.pdf", "Quiet Hours", "Ada Wren", "A bedside lamp that slows the evening down for anxious sleepers.",
           ("Eight households lived with a prototype.", "Dimming worked where reminders did not.", "Hobby Electronics for Mental Health."),
           "#2b1d2f", "#fdf0e3", ("#6b3a5b", "#c9605a", "#f3b27a"), rings),
    Poster("2023_kenji_moreau.png", "Easy Trails", "Kenji Moreau", "Walking maps that rate each path by its benches, slopes and shade.",
           ("We walked sixty miles with older hikers.", "Distance mattered less than places to rest.", "User Research for Design, for Travel."),
           "#f3f1e7", "#1f3a37", ("#8db3a0", "#2e5e54", "#ea9a3e"), hills),
    Poster("2023_priya_castell.jpg", "Borrowed Margins", "Priya Castell", "A way for library readers to leave notes for whoever borrows a book next.",
           ("Two hundred slips travelled inside novels.", "Readers answered strangers more than friends.", "Social Computing for Publishing."),
           "#fff8ef", "#2c2440", ("#3f5fb5", "#e76f51", "#2a9d8f"), shelves),
]  # fmt: skip


def draw(poster: Poster) -> str:
    parts = [box(0, 0, WIDTH, HEIGHT, poster.paper), f'<svg width="{WIDTH}" height="900">{poster.art(poster)}</svg>']
    parts.append(text(MARGIN, 1080, min(150, 1660 // len(poster.title)), poster.ink, poster.title, "Fraunces", 700))
    parts += [text(MARGIN, 1180 + n * 54, 40, poster.ink, line) for n, line in enumerate(textwrap.wrap(poster.summary, 48))]
    for column, (heading, note) in enumerate(zip(("Method", "Finding", "Field"), poster.notes, strict=True)):
        x = MARGIN + column * 355
        parts += [box(x, 1340, 56, 6, poster.colours[1 if poster.art is not bus else 0]), text(x, 1392, 26, poster.ink, heading, weight=700)]
        parts += [text(x, 1432 + n * 33, 23, poster.ink, line) for n, line in enumerate(textwrap.wrap(note, 25))]
    parts += [box(MARGIN, 1600, WIDTH - 2 * MARGIN, 2, poster.ink), text(MARGIN, 1665, 36, poster.ink, poster.student, weight=700)]
    parts += [text(MARGIN, 1715, 22, poster.ink, FOOTER), text(820, 1665, 22, poster.ink, SCHOOL), text(820, 1715, 22, poster.ink, f"Capstone {poster.file[:4]}")]
    return f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}">{"".join(parts)}</svg>'


def write(poster: Poster) -> None:
    target = OBJECTS / f"capstone_poster_{poster.file}"
    form = ["--format", "pdf"] if target.suffix == ".pdf" else ["--zoom", "1.5"]
    made = subprocess.run(["rsvg-convert", *form], input=draw(poster).encode(), stdout=subprocess.PIPE, check=True).stdout
    if target.suffix == ".jpg":
        subprocess.run(["convert", "png:-", "-quality", "85", target], input=made, check=True)
    elif target.suffix == ".png":
        subprocess.run(["convert", "png:-", "-dither", "None", "-colors", "128", "-strip", f"PNG8:{target}"], input=made, check=True)
    else:
        target.write_bytes(made)


def derive() -> None:
    """Compressed harder than Placard does it, since the packaged crate must stay under 10 MB."""
    subprocess.run(["cargo", "run", "--release", "--", "derive", "--force", OBJECTS.parent], check=True)
    derived = sorted(OBJECTS.glob("*/*.jpg"))
    subprocess.run(["mogrify", "-quality", "72", "-sampling-factor", "2x2", "-interlace", "Plane", *derived], check=True)


if __name__ == "__main__":
    OBJECTS.mkdir(parents=True, exist_ok=True)
    for each in POSTERS:
        write(each)
    derive()
