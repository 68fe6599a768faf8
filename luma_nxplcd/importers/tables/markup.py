"""Takes away what a table was wrapped in: comment marks, frames, Markdown and quotes.

Lines keep their numbers and words their places, because both are needed later.

>>> strip_markup("// │ 1 │ 1A │\\n// ├───┼────┤\\n// │ 2 │ 1B │").split("\\n")
['   | 1 | 1A |', '', '   | 2 | 1B |']
>>> tidy(" **S0** "), tidy("'kg'")
('S0', 'kg')
"""

import re
from collections import Counter

from .labels import is_pin_or_com, is_stroke

#: A semicolon is a comment mark only if it does not also part the cells.
_COMMENT_MARK = re.compile(r"\s*(?P<mark>//[/!]?|/\*+|\*(?!\*)|#+|;+(?!.*;)|--(?!-)|>|%)")
_COMMENT_START = re.compile(r"^\s*/\*+(?=\s|$)")
_COMMENT_END = re.compile(r"(?<![^\s|])\*+/\s*$")
_FENCE = re.compile(r"\s*(```|~~~)[\w+-]*\s*")
_FRAME = re.compile(r"[-=+|:_~*\s\u2500-\u257f]*")
_STRETCH = re.compile(r"[-=_~*\u2500-\u257f]{3}|:-|-:")  # makes a rule of a line of _FRAME
_UPRIGHTS = str.maketrans(dict.fromkeys("│┃║┆┇┊┋╎╏¦", "|"))
_WORD = re.compile(r"\w+")

#: A pin number that a spreadsheet saved in scientific format: "1.20E+01".
_SCIENTIFIC = re.compile(r"\s*\d(\.\d{1,9})?[eE]\+0?[0-4]\s*")
_HTML_SPACE = re.compile(r"<br ?/?>|&nbsp;")
_ESCAPE = re.compile(r"\\(?=[-+*#.]$)")  # Markdown's way to keep "-" from starting a list
#: What may open a cell, and what then closes it.
_WRAPPERS = {mark: mark for mark in ("**", "__", "*", "`", "'", '"')} | {"“": "”", "‘": "’"}
_WRAPPERS |= {f"<{tag}>": f"</{tag}>" for tag in ("b", "strong", "code")}

# Copying from a PDF or a web page brings invisible characters, and full-width letters.
_INVISIBLE = (
    0x00AD,  # soft hyphen
    0x200B,  # zero-width space
    0x200E,  # left-to-right mark
    0x200F,  # right-to-left mark
    0xFEFF,  # byte order mark
)
_FULL_WIDTH_OFFSET = ord("Ａ") - ord("A")
_FULL_WIDTH = {code + _FULL_WIDTH_OFFSET: chr(code) for code in range(ord("!"), ord("~") + 1)}
_TO_PLAIN_TEXT = dict.fromkeys(_INVISIBLE, "") | _FULL_WIDTH


def strip_markup(content: str) -> str:
    """The text with spaces for its comment marks, bars for its uprights, and no rules."""
    lines = content.translate(_UPRIGHTS).split("\n")
    mark = _usual_comment_mark(lines)
    return "\n".join(_strip_line(line, mark) for line in lines)


def _usual_comment_mark(lines: list[str]) -> str | None:
    """The mark that starts most lines of the table. On one line alone it may be a cell."""
    marks: Counter[str | None] = Counter()
    for line in lines:
        words = _WORD.findall(line)
        if any(is_pin_or_com(word) or is_stroke(word) for word in words):
            match = _COMMENT_MARK.match(line)
            marks[match["mark"] if match else None] += 1
    for mark, count in marks.most_common(1):
        if count > 1 and 2 * count > marks.total():
            return mark
    return None


def _strip_line(line: str, mark: str | None) -> str:
    line = _COMMENT_END.sub("", line)
    line = _COMMENT_START.sub(lambda match: match[0].replace("/", " ").replace("*", " "), line)
    if mark and line.lstrip().startswith(mark):
        line = line.replace(mark, " " * len(mark), 1)
    is_rule = _FRAME.fullmatch(line) and _STRETCH.search(line)
    return "" if is_rule or _FENCE.fullmatch(line) else line


def tidy(text: str) -> str:
    """A cell in plain characters, with single spaces between its words."""
    if not text:
        return text
    if _SCIENTIFIC.fullmatch(text):
        return f"{float(text):g}"
    text = _HTML_SPACE.sub(" ", text)
    text = " ".join(text.translate(_TO_PLAIN_TEXT).split())
    for opening, closing in _WRAPPERS.items():
        if text.startswith(opening) and text.endswith(closing):
            inside = text[len(opening) : -len(closing)]
            if inside.strip() and opening[0] not in inside:
                text = inside.strip()
    return _ESCAPE.sub("", text) if len(text) == 2 else text
