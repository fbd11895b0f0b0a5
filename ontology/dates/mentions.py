"""Gathers tokens into the dates that a wording mentions, and those into ranges."""

import re
from dataclasses import dataclass, field

from ontology.dates.calendars import HEBREW_YEARS, hebrew_span
from ontology.dates.spans import OPEN, Span, Unreadable, between, calendar_span, years
from ontology.dates.tokens import DateOrder, Token, tokens_of

# Longer text is a note in the wrong field.
_LONGEST_WORDING = 1000
_ISO_POINT = r"(-?\d{4})(?:-(0[1-9]|1[0-2])(?:-(\d\d))?)?"
_ISO = re.compile(rf"{_ISO_POINT}(?: ?/ ?{_ISO_POINT})?", re.ASCII)
_YEARS = re.compile(r"([12]\d{3}) ?[-–] ?([12]\d{3})", re.ASCII)
_SLOTS = {"hebrew-month": "month"} | {kind: kind for kind in ("year", "month", "day", "century", "decade")}
_LEADING = {"circa", "perhaps", "before", "after", "not", "between", "bce", "ce", "~"}
_TRAILING = {"?", "~", "%", "up-to", "onwards", "starting", "bce", "ce"}


@dataclass(slots=True)
class _Mention:
    """One date, perhaps lacking what a neighbour supplies. `parts` are in the order of the wording."""

    joint: str = ""
    parts: dict[str, int] = field(default_factory=dict)
    signs: set[str] = field(default_factory=set)
    span: Span | None = None

    def __bool__(self) -> bool:
        return bool(self.parts or self.span)

    def has_year(self) -> bool:
        return bool(self.span) or "year" in self.parts or "century" in self.parts

    def takes(self, token: Token) -> bool:
        if token.span or self.span:
            return not self
        return _SLOTS[token.kind] not in self.parts

    def leads_with(self, first: str, second: str) -> bool:
        return [slot for slot in self.parts if slot in (first, second)] == [first, second]

    def known(self, slot: str) -> int | None:
        if self.span and self.span.first and self.span.first == self.span.last:
            return self.span.first[slot == "month"]
        if self.span and self.span.first and slot == "year":
            return self.span.first[0]
        return self.parts.get(slot)


def read_spans(wording: str, order: DateOrder | None, is_normal: bool) -> list[Span]:
    """Each date or range in a wording; none if it says that there is no date."""
    wording = wording.strip()
    if span := _common_form(wording, is_normal):
        return [span]
    if len(wording) > _LONGEST_WORDING:
        raise Unreadable
    tokens, undated = tokens_of(wording, order)
    mentions, left_open = _gather(tokens)
    if not mentions:
        if not undated and any(character.isalnum() for character in wording):
            raise Unreadable
        return []
    _complete(mentions)
    return _ranges(mentions, left_open)


def _common_form(wording: str, is_normal: bool) -> Span | None:
    if match := _YEARS.fullmatch(wording):
        return between(calendar_span(int(match[1])), calendar_span(int(match[2])))
    match = _ISO.fullmatch(wording)
    # In a wording, -1950 is “until 1950”; 5708 is a Hebrew year and 0000 a blank.
    if not match or not (is_normal or wording.startswith(("1", "2", "-0"))) or wording == "0000":
        return None
    if (match[3] or match[6]) and "00" in match.group(3, 6):
        return None
    sides = [match.group(1, 2, 3), match.group(4, 5, 6)]
    spans = [calendar_span(*(int(part) for part in side if part)) for side in sides if side[0]]
    return between(spans[0], spans[-1])


def _gather(tokens: list[Token]) -> tuple[list[_Mention], bool]:
    """The mentions, and whether a dash is left with nothing after it."""
    mentions = [_Mention()]
    for token in tokens:
        current, kind = mentions[-1], token.kind
        if kind == "comma" and not current.has_year():
            continue
        if kind in ("to", "and", "comma"):
            if current:
                mentions.append(_Mention("to" if kind == "and" and "between" in current.signs else kind))
            elif kind == "to" or current.joint == "to":
                current.joint = kind
        elif kind in _TRAILING and current:
            current.signs.add(kind)
        elif kind in _LEADING:
            if current.has_year():
                mentions.append(_Mention("and"))
            mentions[-1].signs.add(kind)
        elif token.span or kind in _SLOTS:
            if not current.takes(token):
                mentions.append(_Mention("and"))
            _put(mentions[-1], token)
    last = mentions[-1]
    if not last and len(mentions) > 1:
        mentions[-2].signs |= last.signs & {"circa", "perhaps", "bce"}
    return [mention for mention in mentions if mention], not last and last.joint == "to"


def _put(mention: _Mention, token: Token) -> None:
    if token.span:
        mention.span = token.span
        return
    mention.parts[_SLOTS[token.kind]] = token.number
    if token.kind == "hebrew-month":
        mention.signs.add("hebrew")


def _complete(mentions: list[_Mention]) -> None:
    """Let each mention borrow the era, month or year that is written only once."""
    for index, mention in enumerate(mentions):
        before, after = mentions[:index][::-1], mentions[index + 1 :]
        if after and after[0].joint == "to" and "bce" in after[0].signs:
            mention.signs.add("bce")
        if mention.span or "century" in mention.parts:
            continue
        if list(mention.parts) == ["day"] and _read_as_year(mention, before):
            continue
        if "decade" in mention.parts:
            _borrow(mention, "century", after + before)
            continue
        if "day" in mention.parts and "month" not in mention.parts:
            looks_back = mention.has_year() or (before and before[0].leads_with("month", "day"))
            _borrow(mention, "month", before[:1] if looks_back else after + before)
        if "year" not in mention.parts:
            _borrow_year(mention, before, after)


def _read_as_year(mention: _Mention, before: list[_Mention]) -> bool:
    """Read a lone short number as a year if it has an era, or shortens the year before it (1888-89)."""
    number = mention.parts["day"]
    if not mention.signs & {"bce", "ce"}:
        if not before or list(before[0].parts) != ["year"]:
            return False
        previous = before[0].parts["year"]
        number += previous - previous % 100
        if previous - number > 80:
            number += 100
    mention.parts = {"year": number}
    return True


def _borrow(mention: _Mention, slot: str, lenders: list[_Mention]) -> _Mention:
    for lender in lenders:
        if (number := lender.known(slot)) is not None:
            mention.parts[slot] = number
            mention.signs |= lender.signs & {"hebrew"}
            return lender
    raise Unreadable


def _borrow_year(mention: _Mention, before: list[_Mention], after: list[_Mention]) -> None:
    looks_back = any(other.leads_with("year", "month") for other in before)
    lender = _borrow(mention, "year", before + after if looks_back else after + before)
    own, other = mention.parts["month"], lender.known("month")
    if other is None or max(own, other) > 12 or "hebrew" in mention.signs:
        if before and lender is before[0] and mention.joint == "comma" and list(lender.parts) == ["year"]:
            lender.parts |= mention.parts
    # “December - January 1950” runs over the turn of the year.
    elif after and lender is after[0] and lender.joint == "to" and own > other:
        mention.parts["year"] -= 1
    elif before and lender is before[0] and mention.joint == "to" and own < other:
        mention.parts["year"] += 1


def _ranges(mentions: list[_Mention], left_open: bool) -> list[Span]:
    spans: list[Span] = []
    for index, mention in enumerate(mentions):
        span, signs = _span(mention).qualified(_mark(mention.signs)), mention.signs
        follows_start = index > 0 and "starting" in mentions[index - 1].signs
        if spans and (mention.joint == "to" or follows_start):
            spans[-1] = between(spans[-1], span)
        elif mention.joint == "to" or "up-to" in signs or ("after" if "not" in signs else "before") in signs:
            spans.append(between(OPEN, span))
        elif signs & {"before", "after", "onwards", "starting"}:
            spans.append(between(span, OPEN))
        else:
            spans.append(span)
    if left_open:
        spans[-1] = between(spans[-1], OPEN)
    return spans


def _span(mention: _Mention) -> Span:
    if mention.span:
        return mention.span
    parts, before_era = mention.parts, "bce" in mention.signs
    if "century" in parts and "year" not in parts:
        first = 1 - parts["century"] * 100 if before_era else (parts["century"] - 1) * 100
        return years(first + parts["decade"], 10) if "decade" in parts else years(first, 100)
    year, month, day = parts["year"], parts.get("month"), parts.get("day")
    if not year or (day is not None and month is None):
        raise Unreadable
    if before_era:
        return calendar_span(1 - year, month, day)
    if year in HEBREW_YEARS and ("hebrew" in mention.signs or (month is None and year > 5000)):
        return hebrew_span(year, month, day)
    # A Hebrew month does not say in which Hebrew year of a civil one it falls.
    return calendar_span(year) if "hebrew" in mention.signs else calendar_span(year, month, day)


def _mark(signs: set[str]) -> str:
    approximate, uncertain = signs & {"circa", "~", "%"}, signs & {"perhaps", "?", "%"}
    return "%" if approximate and uncertain else "~" if approximate else "?" if uncertain else ""
