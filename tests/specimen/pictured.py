"""Scanned pages of the kinds that a filing has among its typed ones, and a way to bind them in."""

import io
import random
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np
import pypdfium2
from PIL import Image, ImageFilter
from reportlab.pdfgen.canvas import Canvas

_VOCABULARY = """
    the distributor board application rates customers capital forecast evidence system service of and to in for that
    is was will be with its load revenue costs plan assets year approved proposed account balance reliability
"""
WORDS = _VOCABULARY.split()
Draw = Callable[[Canvas, random.Random], None]


def _prose(canvas: Canvas, rng: random.Random, left: int, top: int, lines: int, words: int, pitch: float) -> None:
    for line in range(lines):
        canvas.drawString(left, top - line * pitch, " ".join(rng.choices(WORDS, k=words)))


def declaration(canvas: Canvas, rng: random.Random) -> None:
    canvas.setFont("Times-Roman", 12)
    canvas.drawCentredString(306, 720, "CERTIFICATION OF EVIDENCE")
    for number, top in enumerate((670, 540, 410), 1):
        canvas.drawString(60, top, f"{number}.")
        _prose(canvas, rng, 90, top, 6, 12, 18)
    canvas.drawString(90, 250, f"Signed on March {rng.randrange(1, 29)}, 2026")
    canvas.bezier(330, 200, 380, 200 + rng.randrange(90), 400, 150, 500, 215)
    canvas.line(320, 190, 520, 190)
    canvas.drawString(330, 175, "Chief Financial Officer")


def notice(canvas: Canvas, rng: random.Random) -> None:
    canvas.setFont("Helvetica-Bold", 18)
    canvas.drawCentredString(306, 730, "NOTICE OF A RATE HEARING")
    canvas.setFont("Times-Roman", 8)
    for left in (40, 225, 410):
        _prose(canvas, rng, left, 690, 62, 6, 10)


def address_list(canvas: Canvas, rng: random.Random) -> None:
    canvas.setFont("Helvetica", 9)
    canvas.drawString(60, 740, "SERVICE LIST")
    for left in (60, 330):
        for top in range(700, 100, -66):
            name = " ".join(rng.choices(WORDS, k=3)).title()
            street, phone = f"{rng.randrange(1, 900)} Example Street", f"(705) 555-01{rng.randrange(100):02}"
            for at, line in enumerate((name, street, "Exampleton, Ontario", phone)):
                canvas.drawString(left, top - 12 * at, line)


def cover(canvas: Canvas, rng: random.Random) -> None:
    canvas.setFont("Helvetica-Bold", 22)
    canvas.circle(306, 600, 50, fill=1)
    for at, line in enumerate((f"Appendix {rng.choice('ABCDEF')}", "Distribution System Plan", "March 2026")):
        canvas.drawCentredString(306, 470 - 50 * at, line)


WITHOUT_FIGURES: tuple[Draw, ...] = (declaration, notice, address_list, cover)


def typed(draw: Draw, rng: random.Random) -> bytes:
    canvas = Canvas(file := io.BytesIO(), (612, 792), invariant=True)
    draw(canvas, rng)
    canvas.save()
    return file.getvalue()


def scanned(pdf: bytes, rng: random.Random, page: int = 0, turn: int = 0) -> bytes:
    """A page as a scanner gives it: grey, grainy, a little askew, and with no text layer."""
    with pypdfium2.PdfDocument(pdf) as document:
        picture = document[page].render(200 / 72, grayscale=True).to_pil().copy()
    picture = picture.rotate(turn, expand=True).rotate(rng.uniform(-1, 1), Image.Resampling.BICUBIC, fillcolor=255)
    grain = np.random.default_rng(rng.randrange(2**32)).normal(0, 4, picture.size[::-1])
    grey = np.asarray(picture.filter(ImageFilter.GaussianBlur(0.5))) * 0.92 + 10 + grain
    Image.fromarray(grey.clip(0, 255).astype(np.uint8)).save(file := io.BytesIO(), "PDF", resolution=200, quality=60)
    return file.getvalue()


def bind_in(path: Path, pages: Iterable[tuple[int, bytes]]) -> Path:
    """Put each one-page PDF after that many of the file's own pages."""
    with pypdfium2.PdfDocument(path.read_bytes()) if path.exists() else pypdfium2.PdfDocument.new() as document:
        for added, (after, page) in enumerate(pages):
            with pypdfium2.PdfDocument(page) as one:
                document.import_pages(one, index=after + added)
        document.save(path)
    return path
