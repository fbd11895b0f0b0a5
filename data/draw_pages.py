"""Draws the sample archive's page images. Needs the Noto fonts, and Pillow with Raqm for Hebrew."""

import hashlib
import math
import random
import re
from pathlib import Path

from PIL import Image, ImageDraw, ImageFilter, ImageFont

DELIVERIES = Path(__file__).parent / "deliveries"
PACKAGE = DELIVERIES / "02-GE_7"
INK, RED, BLUE, GREEN = "#33291f", "#9c3325", "#35508c", "#55703f"
FONTS = {"ka": "NotoSerifGeorgian", "he": "NotoSerifHebrew", "uk": "NotoSerif", "en": "NotoSerif"}
INVENTED = {"ka": "გამოგონილი ნიმუში", "he": "דוגמה בדויה", "uk": "Вигаданий зразок", "en": "Invented sample"}


class Page:
    def __init__(self, language: str, width: int = 840, height: int = 1180) -> None:
        self.language, self.width, self.height = language, width, height
        self.chance = random.Random(f"{language}{width}")
        mottle = Image.frombytes("L", (12, 16), self.chance.randbytes(192))
        mask = mottle.resize((width, height), Image.Resampling.BICUBIC)
        self.image = Image.composite(*(Image.new("RGB", mask.size, c) for c in ("#f5edd9", "#ede1c5")), mask)
        self.draw = ImageDraw.Draw(self.image, "RGBA")
        self.draw.rectangle((0, 0, width, height), outline="#8a6b3a30", width=10)

    def write(
        self, x: float, y: float, words: str, size: int = 27, ink: str = INK, anchor: str = "mm"
    ) -> None:
        """The Georgian and Hebrew fonts have no digits or stops, so those are drawn run by run."""
        runs = re.findall(r"[!-~]+|[^!-~]+", words) if self.language in ("ka", "he") else [words]
        families = [FONTS["en" if run.isascii() else self.language] for run in runs]
        fonts = [ImageFont.truetype(f"{family}-Regular.ttf", size) for family in families]
        pieces = list(zip(runs, fonts, strict=True))[:: -1 if self.language == "he" else 1]
        x -= sum(font.getlength(run) for run, font in pieces) * {"l": 0, "m": 0.5, "r": 1}[anchor[0]]
        for run, font in pieces:
            self.draw.text((x, y + size / 3), run, ink, font, "ls")
            x += font.getlength(run)

    def save(self, path: Path) -> None:
        self.write(self.width / 2, self.height - 34, INVENTED[self.language], 16, "#8d7c60")
        path.parent.mkdir(parents=True, exist_ok=True)
        self.image.filter(ImageFilter.GaussianBlur(0.4)).save(path, quality=72, optimize=True)


def letter(language: str, heading: str, title: str, lines: str, stamp: str) -> Page:
    page = Page(language)
    page.write(420, 110, heading, 30)
    page.draw.line((90, 150, 750, 150), INK, 3)
    page.draw.line((90, 157, 750, 157), INK, 1)
    page.write(420, 240, title, 40, RED)
    x, anchor = (750, "rm") if language == "he" else (90, "lm")
    for number, line in enumerate(lines.split("|")):
        page.write(x, 340 + 52 * number, line, anchor=anchor)
    for radius in (92, 82):
        page.draw.circle((240, 980), radius, outline=f"{BLUE}b0", width=3)
    page.write(240, 980, stamp, 34, BLUE)
    loops = [n / 6 for n in range(220)]
    flourish = [(480 + 6 * t + 16 * math.sin(t), 990 - t + math.cos(t) * (44 - t)) for t in loops]
    page.draw.line(flourish, BLUE, 2, "curve")
    return page


def sprig(page: Page, x: float, y: float, length: int) -> None:
    page.draw.line((x, y, x, y - length), GREEN, 5)
    for number in range(7):
        side, size = (-1) ** number, length * (0.42 - 0.035 * number)
        base, angle = y - length * (0.16 + 0.14 * number), 0.45 + 0.13 * number
        along = (side * math.cos(angle) * size, -math.sin(angle) * size)
        edge = [
            (t / 20, sign * 0.2 * math.sin(math.pi * t / 20)) for sign in (1, -1) for t in range(21)[::sign]
        ]
        outline = [(x + t * along[0] - w * along[1], base + t * along[1] + w * along[0]) for t, w in edge]
        page.draw.polygon(outline, "#7e9a58c8", GREEN, 2)
        page.draw.line((x, base, x + along[0], base + along[1]), GREEN, 2)


def plate(language: str, title: str, caption: str) -> Page:
    page = Page(language)
    page.draw.rectangle((56, 56, 784, 1110), outline=INK, width=2)
    page.write(420, 130, title, 44)
    sprig(page, 420, 960, 600)
    page.write(420, 1030, caption)
    return page


def plot_map(language: str, title: str, river: str) -> Page:
    page = Page(language, 1180, 840)
    page.draw.rectangle((46, 46, 1134, 780), outline=INK, width=3)
    page.write(590, 100, title, 40)

    def corner(column: int, row: int) -> tuple[float, float]:
        return 110 + 135 * column + 16 * row + 14 * math.sin(row * column), 175 + 105 * row + 18 * math.sin(
            column
        )

    for number in range(24):
        row, column = divmod(number, 6)
        corners = [corner(column + right, row + down) for right, down in ((0, 0), (1, 0), (1, 1), (0, 1))]
        page.draw.polygon(corners, page.chance.choice(["#a9ba7c90", "#dcc07590", "#cf9c7e80"]), INK, 2)
        page.write(*(sum(axis) / 4 for axis in zip(*corners, strict=True)), str(number + 1), 24)
    page.draw.line([(x, 680 + 22 * math.sin(x / 75)) for x in range(50, 1134, 6)], "#6f95b8", 14, "curve")
    page.write(590, 745, river, 24, BLUE)
    page.draw.polygon([(1060, 170), (1044, 250), (1060, 232), (1076, 250)], INK)
    return page


def playbill(language: str, lines: str) -> Page:
    page = Page(language)
    for y in (90, 1060):
        for x in range(84, 790, 48):
            page.draw.regular_polygon((x, y, 32), 4, 45, RED)
            page.draw.regular_polygon((x, y, 13), 4, 45, INK)
    places = zip((210, 350, 450, 620, 690, 760, 930), (32, 84, 36, 30, 30, 30, 34), strict=True)
    for line, (y, size) in zip(lines.split("|"), places, strict=True):
        page.write(420, y, line, size, RED if size > 80 else INK)
    for y in (530, 845):
        page.draw.line((300, y, 540, y), RED, 3)
    return page


def score(title: str, verses: str) -> Page:
    page = Page("uk")
    page.write(420, 110, title, 42)
    step = 4
    for number, verse in enumerate(verses.split("|")):
        top = 230 + 210 * number
        for line in range(5):
            page.draw.line((80, top + 16 * line, 760, top + 16 * line), "#6b5b45", 1)
        for bar in range(5):
            page.draw.line((80 + 170 * bar, top, 80 + 170 * bar, top + 64), INK, 2)
        for beat in range(12):
            step = min(8, max(0, step + page.chance.choice((-2, -1, 1, 2))))
            x, y = 118 + 170 * (beat // 3) + 48 * (beat % 3), top + 8 * step
            page.draw.ellipse((x - 10, y - 7, x + 10, y + 7), INK)
            page.draw.line((x + 9, y, x + 9, y - 50) if step > 4 else (x - 9, y, x - 9, y + 50), INK, 2)
        page.write(420, top + 122, verse, 27, BLUE)
    return page


def seal_package() -> None:
    """Bring the sizes and checksums in the Georgian package's root.xml up to date."""
    paths = sorted(path for path in PACKAGE.rglob("*.*") if path.name != "root.xml")
    digests = {path: hashlib.sha256(path.read_bytes()).hexdigest() for path in paths}
    mets = (PACKAGE / "root.xml").read_text()
    for path, digest in digests.items():
        stated = rf'(="{re.escape(path.name)}") SIZE="\w*" CHECKSUM="\w*"'
        mets = re.sub(stated, rf'\1 SIZE="{path.stat().st_size}" CHECKSUM="{digest}"', mets)
    lines = sorted((path.relative_to(PACKAGE).as_posix(), digest) for path, digest in digests.items())
    whole = hashlib.sha256("".join(f"{digest}  {name}\n" for name, digest in lines).encode()).hexdigest()
    (PACKAGE / "root.xml").write_text(re.sub(r'CHECKSUM="\w*"', f'CHECKSUM="{whole}"', mets, count=1))


def draw_georgian() -> None:
    station = "მწვანეგორის ჩაის საცდელი სადგური"
    order = (
        "ახალი ჯიშების გამოსაცდელად ვბრძანებ:||"
        "1. გაშენდეს ოცდაოთხი საცდელი ნაკვეთი|მდინარის მარჯვენა ნაპირზე.|"
        "2. ნერგები დაირგოს პირველ აპრილამდე.|3. დაკვირვების დღიური აწარმოოს|აგრონომმა ნინო ფოთოლაძემ.||"
        "1928 წლის 14 თებერვალი"
    )
    application = "გთხოვთ, მომცეთ ორკვირიანი შვებულება|ჯანმრთელობის მდგომარეობის გამო.||1958 წლის 9 ივნისი"
    pages = {
        "1_1": letter("ka", station, "ბრძანება 12", order, "1928"),
        "1_2": plot_map("ka", "საცდელი ნაკვეთების გეგმა", "მდინარე ჩუმურა"),
        "2_1": plate("ka", "ჩაის ყლორტი", "ნაკვეთი 7, 1931 წლის მაისი"),
        "3_1": letter("ka", station, "განცხადება", application, "1958"),
    }
    for number, page in pages.items():
        code = f"GE_7_01_{number}"
        page.save(PACKAGE / "records/GE_7/GE_7_01" / code[:-2] / code / f"{code}_1.jpg")


def draw_hebrew() -> None:
    copies, village = DELIVERIES / "03-ein-hadasim/copies", "מושב עין הדסים"
    first = (
        "נוכחים: שמונה עשר חברים.||הוחלט:|א. לחפור באר ליד החורשה.|ב. לחלק את האדמה לעשרים וארבע חלקות.|"
        "ג. לקנות פרד אחד ושתי מחרשות.||המשך בעמוד הבא."
    )
    second = "ד. לפתוח ספרייה בצריף המזכירות.|ה. לטעת הדסים לאורך הדרך.||האספה ננעלה בחצות.||רשמה: מרים שתילי"
    letter("he", village, "פרוטוקול האספה הראשונה", first, "1934").save(copies / "minutes-1.jpg")
    letter("he", village, "עמוד שני", second, "1934").save(copies / "minutes-2.jpg")
    plot_map("he", "מפת החלקות של עין הדסים", "נחל ההדס").save(copies / "plots.jpg")
    feast = (
        f"{village}|חג הביכורים|כולם מוזמנים אל הגורן|תהלוכת עגלות|מקהלת הילדים|ריקודים עד הבוקר|סיוון תשי״ב"
    )
    playbill("he", feast).save(copies / "poster.jpg")


def draw_ukrainian() -> None:
    scans = DELIVERIES / "04-verbova-choir/scans"
    concert = (
        "Хорове товариство «Вербова»|КОНЦЕРТ|народної пісні|Веснянки та гаївки|Пісні з-над річки|"
        "Диригує Оксана Співанчук|12 травня 1912 року"
    )
    playbill("uk", concert).save(scans / "playbill.jpg")
    verses = (
        "Понад ставом верба гнеться,|тиха хвиля в берег б'ється.|"
        "Вийди, сестро, на долину,|заспіваймо про калину."
    )
    score("Понад ставом", verses).save(scans / "score.jpg")
    rules = (
        "1. Товариство плекає хоровий спів.|2. Членом може бути кожен, хто має голос|або терпіння.|"
        "3. Співанки відбуваються щосереди.|4. Ноти є спільною власністю.||Ухвалено 3 жовтня 1908 року."
    )
    letter("uk", "Хорове товариство «Вербова»", "Статут", rules, "1908").save(scans / "statute.jpg")


if __name__ == "__main__":
    draw_georgian()
    draw_hebrew()
    draw_ukrainian()
    seal_package()
