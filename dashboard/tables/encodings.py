"""Which encoding a text file has."""

from __future__ import annotations

import codecs
import re
from itertools import islice

from core import InputError
from dashboard.tables.spec import Choice, Question

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CHUNK = 2**20
_SAMPLE_WORDS = 2000
_HIGH_BYTE = re.compile(rb"[\x80-\xff]")
_WORD = re.compile(rb"[A-Za-z0-9\x80-\xff]+")
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19]")
_UTF8_LETTER = re.compile(rb"[\xc3-\xc5][\x80-\xbf]|\xe2[\x80-\x82][\x80-\xbf]")

_CENTRAL, _WESTERN = "windows-1250", "windows-1252"
_OFFERED = {
    _CENTRAL: "Central European",
    _WESTERN: "Western European",
    "iso-8859-2": "Central European, ISO",
    "cp852": "Central European, DOS",
    "windows-1251": "Cyrillic",
}
# A word is believable if one language has all its letters, and none stands where it never does.
_ALPHABETS = {
    _CENTRAL: ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíľňóôšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž", "äöüß"),
    _WESTERN: ("àâçéèêëîïôùûüœ", "áéíñóúüºª", "áàâãçéêíóôõúºª", "àèéìòù", "äöüß", "åäöé", "åæøé"),
}  # fmt: skip
_CONSONANT = "[^aeiouyáéíěýůúr]"
_NEVER = {
    _CENTRAL: re.compile(rf"ń[aeiouy]|^[ńęąě]|[aeouy][ęą]|{_CONSONANT}[čř]{_CONSONANT}|ă[eo]|mł$"),
    _WESTERN: re.compile(
        r"ñ(?![aeiouáéíóú])|[aeiouyêœ][æø]|œ(?![ui])|ê(?![tmlncpvsq])|[kwzji]ê|ø[íá]|è[aeiouyíáék]|[ìò]."
    ),
}
_SIGNS_ANYWHERE = re.compile("[\u00a0€°µ±×÷§©®™–—‘’‚“”„…«»•·‰]")
_SIGNS_BY_NUMBERS = re.compile(r"^[£¥](?=[\dk]|$)|(?<=\d)[£¥½¼¾]|^[½¼¾Øø](?=\d|$)|(?:^|(?<=\d))[cdkm]?m[²³]$")


def find_encoding(data: bytes, chosen: str) -> str:
    """An encoding in which the whole file decodes. Sound Unicode outranks what was chosen."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "") or _unmarked_utf16(data)
    if not encoding and len(_CONTROL.findall(sample := data[:4096].rstrip(b"\0"))) > 2 + len(sample) / 100:
        raise InputError("This is not a table.", "Use a CSV, TSV, XLSX, XLS or ODS file.")
    if _known(chosen) and not encoding and _first_undecodable_row(data, "utf-8") is not None:
        encoding = chosen
    row = _first_undecodable_row(data, encoding or "utf-8")
    if row is None:
        return encoding or "utf-8"
    if encoding:
        raise InputError(
            f"The text here is not {encoding.removesuffix('-sig')}, as the file should be.",
            'Save the file again as "CSV UTF-8".',
            row=row,
        )
    words = _accented_words(data)
    if sum(bool(_UTF8_LETTER.search(word)) and _is_utf8(word) for word in words) * 2 >= len(words):
        raise InputError(
            "The file is UTF-8, but the text here is in another encoding.",
            'Type this row\'s accented letters again, and save the file as "CSV UTF-8".',
            row=row,
        )
    return _code_page(data, words, row)


def _known(chosen: str) -> str:
    try:
        b"a,b\n".decode(chosen or "utf-8")
    except (LookupError, ValueError):
        raise InputError(
            f'"{chosen}" is not a known encoding.', f"Use utf-8, {_CENTRAL} or {_WESTERN}."
        ) from None
    return chosen


def _unmarked_utf16(data: bytes) -> str:
    even, odd = data[0:2000:2], data[1:2000:2]
    for zeros, letters, name in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and letters.count(0) <= len(letters) / 20:
            return name
    return ""


def _first_undecodable_row(data: bytes, encoding: str) -> int | None:
    decoder = codecs.getincrementaldecoder(encoding)()
    for start in range(0, len(data), _CHUNK):
        try:
            decoder.decode(data[start : start + _CHUNK], final=start + _CHUNK >= len(data))
        except UnicodeError as error:
            return data.count(b"\n", 0, start + getattr(error, "start", 0)) + 1
    return None


def _is_utf8(word: bytes) -> bool:
    return "\ufffd" not in word.decode(errors="replace")


def _accented_words(data: bytes) -> list[bytes]:
    words: dict[bytes, None] = {}
    for start in range(0, len(data), _CHUNK):
        chunk = data[start : start + _CHUNK + 40]
        for high in islice(_HIGH_BYTE.finditer(chunk), 0 if chunk.isascii() else _SAMPLE_WORDS):
            nearby = _WORD.finditer(chunk, max(high.start() - 30, 0), high.end() + 30)
            words[next(word[0] for word in nearby if word.end() > high.start())] = None
        if len(words) >= _SAMPLE_WORDS or (words and start >= 2 * _CHUNK):
            break
    return list(words)


def _code_page(data: bytes, words: list[bytes], row: int) -> str:
    doubts = {
        page: sum(not _believable(word.decode(page, errors="replace"), page) for word in words)
        for page in (_CENTRAL, _WESTERN)
        if _first_undecodable_row(data, page) is None
    }
    differing = [word for word in words if len({word.decode(page, errors="replace") for page in doubts}) > 1]
    likely = [
        page for page, count in doubts.items() if count == min(doubts.values()) and count <= len(words) / 4
    ]
    if len(likely) == 1 or (likely and not differing):
        return likely[0]
    if len(doubts) == 2 and not differing and all(word.decode(_WESTERN).isalnum() for word in words):
        return _WESTERN  # letters that both code pages share
    sample = b", ".join((differing or words)[:3])
    answers = [
        Choice(page, f"{sample.decode(page)} ({name})")
        for page, name in _OFFERED.items()
        if _first_undecodable_row(data, page) is None
    ]
    raise Question(
        "The file does not say which encoding its accented letters are in.",
        'Choose the encoding in which they look right, or save the file as "CSV UTF-8".',
        "encoding",
        answers,
        row=row,
    )


def _believable(text: str, page: str) -> bool:
    for word in _SIGNS_ANYWHERE.split(_SIGNS_BY_NUMBERS.sub("", text)):
        lower = word.lower()
        accented = {letter for letter in lower if not letter.isascii()}
        if accented and (
            not any(accented <= set(alphabet) for alphabet in _ALPHABETS[page])
            or _NEVER[page].search(lower)
            or (len(word.strip("0123456789")) == 1 and lower not in "àèéå")
        ):
            return False
    return True
