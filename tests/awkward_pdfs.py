"""Draw PDFs letter by letter, with the faults that real ones have."""

import io

from reportlab.pdfgen.canvas import Canvas

HEAD = (
    "Example Falls Hydro Inc.",
    "TARIFF OF RATES AND CHARGES",
    "Effective and Implementation Date May 1, 2026",
    "RESIDENTIAL SERVICE CLASSIFICATION",
    "MONTHLY RATES AND CHARGES - Delivery Component",
)
LINES = (
    ("Service Charge", "$", "1,100.00"),
    ("Distribution Volumetric Rate", "$/kWh", "0.0211"),
    ("Rate Rider for Tax Change - effective until April 30, 2027", "$/kWh", "(0.0011)"),
    ("Retail Transmission Rate - Network Service Rate", "$/kWh", "0.0103"),
)
PITCH = 14
TOP = 600


def pdf(*pages, **options):
    """Each page is a function that draws on a canvas."""
    file = io.BytesIO()
    canvas = Canvas(file, (700, 650), invariant=True, **options)
    for draw in pages:
        canvas.setFont("Helvetica", 9)
        draw(canvas)
        canvas.showPage()
    canvas.save()
    return file.getvalue()


def height(line):
    """Of one of LINES."""
    return TOP - PITCH * (len(HEAD) + line)


def head(canvas):
    for at, text in enumerate(HEAD):
        canvas.drawString(40, TOP - PITCH * at, text)


def labels(canvas):
    for at, (label, _, _) in enumerate(LINES):
        canvas.drawString(40, height(at), label)


def prices(canvas):
    for at, (_, unit, rate) in enumerate(LINES):
        canvas.drawString(400, height(at), unit)
        canvas.drawRightString(500, height(at), rate)


def plain(canvas):
    head(canvas)
    labels(canvas)
    prices(canvas)


def ruled(canvas):
    plain(canvas)
    canvas.grid([38, 398, 440, 502], [height(at) - 3 for at in range(-1, len(LINES))])


def drawn_backwards(canvas):
    prices(canvas)
    labels(canvas)
    head(canvas)


def turned(degrees, flagged):
    def draw(canvas):
        if flagged:
            canvas.setPageRotation(degrees)
        canvas.translate(325, 325)
        canvas.rotate(degrees)
        canvas.translate(-325, -325)
        plain(canvas)

    return draw


def cropped(canvas):
    canvas.setCropBox((20, 100, 600, 630))
    plain(canvas)


def scaled_from_one_point(canvas):
    canvas.setFont("Helvetica", 1)
    canvas.scale(9, 9)
    for at, line in enumerate((*((text,) for text in HEAD), *LINES)):
        for left, text in zip((40, 400, 460), line, strict=False):
            canvas.drawString(left / 9, (TOP - PITCH * at) / 9, text)


def printed_twice(canvas):
    plain(canvas)
    canvas.translate(0.9, 0.3)
    plain(canvas)


def letters_doubled(canvas):
    head(canvas)
    for at, line in enumerate(LINES):
        for left, text in zip((40, 400, 460), line, strict=True):
            for letter in text:
                canvas.drawString(left, height(at), letter)
                canvas.drawString(left + 0.7, height(at), letter)
                left += canvas.stringWidth(letter)


def watermarked(canvas):
    plain(canvas)
    canvas.setFont("Helvetica", 60)
    canvas.rotate(40)
    canvas.drawString(480, 200, "COPY 1")


def stamped_up_the_margin(canvas):
    plain(canvas)
    canvas.rotate(90)
    canvas.drawString(480, -520, "Received 2026")


def footnoted(canvas):
    plain(canvas)
    canvas.setFont("Helvetica", 6)
    canvas.drawString(500, height(1) + 3.5, "7")
    canvas.drawString(40 + canvas.stringWidth(LINES[2][0], "Helvetica", 9), height(2) + 3.5, "12")


def sign_apart(canvas):
    head(canvas)
    labels(canvas)
    for at, (_, unit, rate) in enumerate(LINES):
        canvas.drawString(380, height(at), unit)
        canvas.drawString(420, height(at), "-$" if "(" in rate else "$")
        canvas.drawRightString(500, height(at), rate.strip("()"))


def label_overflowing(canvas):
    head(canvas)
    for at, (label, unit, rate) in enumerate(LINES):
        canvas.drawString(40, height(at), label)
        canvas.drawString(215, height(at), unit)
        canvas.drawRightString(285, height(at), rate)


def wrapped(price_on, leading):
    """The rider's label takes three lines. Its price is `price_on` lines below the first."""

    def draw(canvas):
        head(canvas)
        top = height(0)
        for label, unit, rate in LINES:
            parts = (
                ["Rate Rider for Tax Change -", "effective until April", "30, 2027"] if "Rider" in label else [label]
            )
            for at, part in enumerate(parts):
                canvas.drawString(40, top - at * leading, part)
            level = top - price_on * leading * (len(parts) > 1)
            canvas.drawString(400, level, unit)
            canvas.drawRightString(500, level, rate)
            top -= PITCH + leading * (len(parts) - 1)

    return draw


def prose(canvas):
    for at in range(35):
        canvas.drawString(
            40, TOP - PITCH * at, "The applicant asks that its rates be moved by the formula, as it did before."
        )


AWKWARD = {
    "plain": [plain],
    "ruled": [ruled],
    "drawn backwards": [drawn_backwards],
    **{f"turned {degrees}": [turned(degrees, flagged=False)] for degrees in (90, 180, 270)},
    **{f"rotated {degrees}": [turned(degrees, flagged=True)] for degrees in (90, 180, 270)},
    "cropped": [cropped],
    "scaled from one point": [scaled_from_one_point],
    "printed twice": [printed_twice],
    "letters doubled": [letters_doubled],
    "watermarked": [watermarked],
    "stamped up the margin": [stamped_up_the_margin],
    "footnoted": [footnoted],
    "sign apart": [sign_apart],
    "label overflowing": [label_overflowing],
    **{f"wrapped {on} {leading}": [wrapped(on, leading)] for on in (0, 0.5, 1, 2) for leading in (10.5, PITCH)},
    "continued sideways": [lambda canvas: (head(canvas), labels(canvas)), prices],
    "continued downwards": [head, lambda canvas: (labels(canvas), prices(canvas))],
}
