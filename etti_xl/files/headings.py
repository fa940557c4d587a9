"""What the words above a column say: its tenor, its units, its quote, or that it holds no rate."""

import re
from collections.abc import Iterable

from etti_xl.cells.names import plain
from etti_xl.cells.number_text import parse_number
from etti_xl.cells.tenors import TENOR, parse_tenor
from etti_xl.core.arrays import MAX_YEARS

# The Federal Reserve's series names, where a bare number is years or months by convention.
_CODES = (
    (re.compile(r"\bd?gs(\d\d?)\b"), "y"),
    (re.compile(r"\b(?:dtb|tb)(\d)(?:ms)?\b"), "m"),
    (re.compile(r"\briflgfcy(\d\d)"), "y"),
    (re.compile(r"\briflgfcm(\d\d)"), "m"),
)
_UNITS = {
    "basis-points": r"basis.?points?|\bbps?\b|puntos b|basispunkt",
    "percent": r"(?<![\d\s])\s*%|^%|per.?cent(?!ile)|\bpct\b|porcent|por ciento|prozent",
    "decimal": r"\bdecimal\b(?! (?:places|point|sep|mark|comma))|\bin decimals\b|tanto por uno",
}
_QUOTES = {
    "discount360": r"bank.discount|discount.basis|descuento|\bd?tb\d",
    "par-semiannual": r"constant.maturity|\bd?gs\d|riflgfc|\bcmt\b",
    "simple360": r"\bcetes\b|\btiie\b|euribor|\bsofr\b",
    "simple": r"coupon.equivalent",
    "continuous": r"continuous|\bcontinua\b|\bstetig",
}
_RATE_WORDS = re.compile(r"rate|yield|tasa|rendim|tipo|inter[e]s|zins|rendite|%")
_OTHER_WORDS = re.compile(
    r"\b(?:plazo|term|tenor|maturity|days|dias|tage|laufzeit|amount|monto|importe|volumen?|betrag|count|flags?|status|"
    r"year|month|ano|mes|jahr|monat|index|id|row|obs)\b"
)
DATE_WORDS = re.compile(r"date|fecha|datum|time.period|^period|^day$|^dia$|^tag$|^zeit|^month$|^mes$")


def tenor_in(headings: Iterable[str]) -> float | None:
    """The maturity that the first heading to name exactly one gives, in years. Only the first may be a bare number."""
    for at, heading in enumerate(headings):
        text = plain(heading[:600])
        if (whole := parse_tenor(text)) is not None:
            return whole if whole <= MAX_YEARS else None
        if not at and (number := parse_number(text)) and not number.has_unit and 0 < number.value(None) <= MAX_YEARS:
            return number.value(None)
        found = {parse_tenor(match[1] + unit) for code, unit in _CODES for match in code.finditer(text)}
        for match in TENOR.finditer(text):
            # "2 a 5" is a range and "Jan 2020 a" a date, where 2A is two years.
            spaced_letter = match[2] in "aj" and match[0] != match[1] + match[2]
            # P1D is how often a series is published, and not a tenor.
            if not spaced_letter and not re.search(r"(\d|\bp)$", text[: match.start()]):
                found.add(parse_tenor(match[0]))
        if len(years := {term for term in found if term and term <= MAX_YEARS}) == 1:
            return years.pop()
    return None


def units_in(headings: Iterable[str]) -> str | None:
    text = [plain(heading[:600]) for heading in headings]
    found = [unit for unit, words in _UNITS.items() if any(re.search(words, line) for line in text)]
    return found[0] if len(found) == 1 else None


def quote_in(headings: Iterable[str]) -> str | None:
    text = plain(" ".join(headings))
    return next((quote for quote, words in _QUOTES.items() if re.search(words, text)), None)


def names_flags(heading: str) -> bool:
    return plain(heading).endswith(("flag", "flags", "status"))


def names_no_rate(heading: str) -> bool:
    text = plain(heading).replace("_", " ")
    return bool(_OTHER_WORDS.search(text)) and not _RATE_WORDS.search(text) and tenor_in([heading]) is None
