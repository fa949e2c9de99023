"""Markdown tables, and the marked places in the docs that hold them."""

import re
import statistics
from collections.abc import Iterable, Sequence
from pathlib import Path

from harness.process import BenchError
from harness.program import Figures

Row = dict[str, object]  # cells by heading


def mean(sample: Sequence[Figures], key: str) -> float:
    return statistics.fmean(figures[key] for figures in sample)


def median(sample: Sequence[Figures], key: str) -> float:
    return statistics.median(float(figures[key]) for figures in sample)


def deviation(sample: Sequence[Figures], key: str) -> float:
    return statistics.stdev(float(figures[key]) for figures in sample) if len(sample) > 1 else 0


def spread(sample: Sequence[Figures], key: str, digits: int = 3) -> str:
    """The mean, with the standard deviation if there are several values."""
    middle = f"{mean(sample, key):z,.{digits}f}"
    return f"{middle} ± {deviation(sample, key):,.{digits}f}" if len(sample) > 1 else middle


def _cell(value: object) -> str:
    text = f"{value:,}" if isinstance(value, int) else " ".join(str(value).split())
    return re.sub(r"([\\|<*_`\[])", r"\\\1", text)


def table(rows: Sequence[Row]) -> str:
    """A row may leave cells out. Columns that hold only figures are aligned to the right."""
    headings = list(dict.fromkeys(heading for row in rows for heading in row))
    columns = [[heading, *(_cell(row.get(heading, "")) for row in rows)] for heading in headings]
    for column in columns:
        width = max(3, *map(len, column))
        if any(text[:1].isalpha() for text in column[1:]):
            column[:] = [text.ljust(width) for text in column]
            column.insert(1, "-" * width)
        else:
            column[:] = [text.rjust(width) for text in column]
            column.insert(1, "-" * (width - 1) + ":")
    return "\n".join(f"| {' | '.join(line)} |" for line in zip(*columns, strict=True))


class Docs:
    """A place is what stands between `<!-- NAME -->` and `<!-- end -->`, on any page."""

    def __init__(self, folder: Path, names: Iterable[str]) -> None:
        self.folder = folder
        texts = {page: page.read_text("utf-8") for page in sorted(folder.glob("*.md"))}
        self._pages: dict[str, Path] = {}
        for name in names:
            pages = [page for page, text in texts.items() if self._place(name).search(text)]
            if not pages:
                raise BenchError(f"no page in {folder} has '<!-- {name} -->' and '<!-- end -->'")
            self._pages[name] = pages[0]

    def fill(self, name: str, text: str) -> None:
        page = self._pages[name]
        filled = self._place(name).sub(lambda _: f"\n\n{text}\n\n", page.read_text("utf-8"))
        draft = page.with_name(f".{page.name}.new")
        draft.write_text(filled, "utf-8")
        draft.replace(page)

    @staticmethod
    def _place(name: str) -> re.Pattern[str]:
        # It holds no other mark, so a lost end cannot cost the text up to the next place's.
        return re.compile(rf"(?<=<!-- {re.escape(name)} -->)(?:(?!<!--).)*(?=<!-- end -->)", re.S)
