"""Make the manual's pictures again, from the books of projects/main-span. It needs Poppler.

    calcengine build projects/main-span -o en.pdf
    calcengine build projects/main-span --language zh -o zh.pdf
    python -m tests.gallery en.pdf zh.pdf

Each page is found by its text, so the pictures follow the book when its pages move.
"""

import re
import subprocess
import sys
from io import BytesIO
from pathlib import Path

from PIL import Image, ImageOps

FOLDER = Path(__file__).parents[1] / "docs" / "pictures"
DOTS_PER_INCH = 100
COLOURS = 128
MOST_BYTES = 1_500_000

FIGURE = r"(?:Figure|图)\d+-\d+"
TABLE = r"(?:Table|表)\d+-\d+"
# Each pattern is matched against a page's text without its spaces, in either language. The first such page is taken.
PAGES = {
    "cover": "Revisionhistory|修订记录",
    "summary": "Keyresults|主要结果",
    "section": FIGURE + "(?:Deepestcross-section|最高截面|梁高最大截面)",
    "stages": FIGURE + "(?:Stagesoferection|施工阶段示意)",
    "tendons": FIGURE + "(?:Slabtendons|体内束布置)",
    "levels": TABLE + "(?:Formworklevels|立模标高)",
    "working": r"(?:Flexuralresistance|正截面抗弯承载力)[(（](?:sagging|正弯矩)[)）]JTG",
    "resistance": FIGURE + "(?:Designmoment,andflexuralresistance|弯矩设计值与.{0,4}抗弯承载力)",
    "wheels": FIGURE + "(?:Thewheellinesthatgovern|各截面的最不利横向布载)",
}
PICTURES = {
    "en": tuple(PAGES),
    "zh": ("cover", "stages", "levels", "working", "resistance", "summary"),
}


def poppler(*arguments):
    return subprocess.run(list(map(str, arguments)), capture_output=True, check=True).stdout


def page_number(texts, name):
    for number, text in enumerate(texts, 1):
        if re.search(PAGES[name], text):
            return number
    sys.exit(f"no page matches the pattern of '{name}': {PAGES[name]}")


def picture(book, number):
    """The page in a small palette, within a grey edge that shows on a white background."""
    png = poppler("pdftoppm", "-png", "-r", DOTS_PER_INCH, "-f", number, "-l", number, book)
    page = ImageOps.expand(Image.open(BytesIO(png)).convert("RGB"), border=2, fill="#b0b0b0")
    return page.quantize(COLOURS, method=Image.Quantize.MEDIANCUT, dither=Image.Dither.NONE)


def main(english, chinese):
    FOLDER.mkdir(exist_ok=True)
    for language, book in {"en": english, "zh": chinese}.items():
        texts = [re.sub(r"\s", "", page) for page in poppler("pdftotext", "-layout", book, "-").decode().split("\f")]
        for name in PICTURES[language]:
            number = page_number(texts, name)
            picture(book, number).save(FOLDER / f"{name}-{language}.png", optimize=True)
            print(f"{name}-{language}.png: page {number}")
    size = sum(path.stat().st_size for path in FOLDER.glob("*.png"))
    print(f"{size} bytes in all")
    if size > MOST_BYTES:
        sys.exit(f"the pictures should take at most {MOST_BYTES} bytes")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
