"""Markdown as it is read aloud: without its marks, and with a stop after each heading, item and row.

Text arrives a paragraph or a line at a time, and is mostly not Markdown. So a line is judged by itself,
and a mark that may be a sign, as in "> 5 mg", is left to be spoken.
"""

from __future__ import annotations

import re

from .marks import MINUS
from .writing import LINE_BREAK, PARAGRAPH_BREAK

FENCE = r"\s*(?:`{3,}|~{3,})[\w+#.-]*\s*"
RULE = r"\s*(?:[-*_=]\s*){3,}"
TABLE_RULE = r"(?=.*\|)(?=.*-)[\s|:-]+"
QUOTE = r"\s*(?:>(?:\s+|$|(?=>)))++(?![-−.$£€₹]?\d)"
HEADING = r" {0,3}#{1,6}\s++(?!of |$)"
BULLET = r"\s*(?:[-*•◦▪‣●]|\+(?! +\d))\s++(?!$)"
NUMBERED = r"\s*\d{1,3}[.)]\s"
SUBTRACTED = r"\s*-\s+[\d.,]+\s*"
"""A line of a sum in a column, where it stands under a number."""
TABLE_ROW = r"\| .*\||\|[^\s|](?:[^|]*[^\s|])?(?:\|[^\s|](?:[^|]*[^\s|])?)+\|"
"""Known by itself, with spaces around its cells or with none. |x| + |y| is no row."""
CHECKED = "☑"
TAGS = "a|b|i|u|s|p|em|strong|code|pre|kbd|mark|small|span|div|ul|ol|details|summary"
INLINE = (
    ("`", r"(?<!`)(`{1,2})([^`\n]+)\1(?!`)", r"\2"),
    (
        "](",
        r"(?<!\w)!?\[([^][]{0,500})\]"
        r"""\((?=[^)]{0,9}[A-Za-z#/])(?:[^()\s]|\([^()\s]*\)){1,2000}(?: "[^"]*")?\)""",
        r"\1",
    ),
    ("][", r"(?<![\w\]])\[([^][]*[^\W\d][^][]*)\]\[[\w -]*\]", r"\1"),
    ("[^", r"\[\^(\w+)\]", r" (\1)"),
    ("<", r"<((?:https?://|[\w.+-]+@)[^\s<>]+)>", r"\1"),
    ("<", r"<br ?/?>|</?(?:li|h[1-6])>", PARAGRAPH_BREAK),
    ("<", rf"""</(?:{TAGS})>|<({TAGS})(?: +[\w-]+="[^"<>]*")*>(?=[^<]*</?\w)""", ""),
    ("~~", r"~~(?=\S)([^~\n]+)(?<=\S)~~", r"\1"),
    ("_", r"(?<![\w\\/@.])___?(?=[^\s_])([^_\n]+)(?<=\S)___?(?![\w@/]|\.\w)", r"**\1**"),
    ("_", r"(?<![\w\\/@.])_(?=[^\s_])([^_\n]+)(?<=\S)_(?![\w@/]|\.\w)", r"*\1*"),
    ("***", r"\*\*\*(?=\S)([^*\n]+)(?<=\S)\*\*\*", r"**\1**"),
    ("\\", r"\\([][*_#.!()`|$+<>~-])", r"\1"),
)
"""What a text must hold for a pattern to be tried, the pattern, and what takes its place."""


def plain_text(text: str) -> str:
    """Emphasis of any kind is left as `*stars*`."""
    if "\n" in text.rstrip() or "|" in text or not text[:1].isalnum():
        text = "\n".join(_blocks(text.split("\n")))
    for needed, pattern, replacement in INLINE:
        if needed in text:
            text = re.sub(pattern, replacement, text)
    if "&" in text and ";" in text:
        from html import unescape

        text = re.sub(r"&#?\w{2,8};", lambda found: unescape(found[0]), text)
    return text


def _blocks(lines: list[str]) -> list[str]:
    in_table = any("|" in line and re.fullmatch(TABLE_RULE, line) for line in lines)
    is_list = len(lines) > 1 and sum(bool(re.match(NUMBERED, line)) for line in lines) > 1
    plain: list[str] = []
    in_item = False
    for line in lines:
        if line.lstrip().startswith(">") and (quote := re.match(QUOTE, line)):
            line = line[quote.end() :]
        under_number = not in_item and plain and plain[-1].rstrip()[-1:].isdecimal()
        if under_number and re.fullmatch(SUBTRACTED, line):
            plain.append(line.replace("-", MINUS))
        elif (whole := _whole_line(line, in_table)) is not None:
            plain.append(PARAGRAPH_BREAK + whole + PARAGRAPH_BREAK)
            in_item = False
        elif (item := _item(line, is_list)) is not None:
            plain.append(PARAGRAPH_BREAK + item)
            in_item = True
        else:
            ends_item = in_item and not (line[:1].isspace() or line[:1].islower())
            plain.append(PARAGRAPH_BREAK * ends_item + line)
            in_item &= not ends_item
    return plain


def _item(line: str, is_list: bool) -> str | None:
    """The words of a list's item. A numbered line is one only among others, since "3." may be an ordinal."""
    if bullet := re.match(BULLET, line):
        return re.sub(r"^\[([ xX])\]\s", lambda box: f"{CHECKED}, " * (box[1] != " "), line[bullet.end() :])
    number = re.match(NUMBERED, line) if is_list else None
    return number[0] + PARAGRAPH_BREAK + line[number.end() :] if number else None


def _whole_line(line: str, in_table: bool) -> str | None:
    """The words of a line that nothing continues: a heading, a table's row, a rule or a fence."""
    bare = line.strip()
    if bare.startswith("#") and (heading := re.match(HEADING, line)):
        title = line[heading.end() :].rstrip()
        return title.rstrip("#") if title.rstrip("#").endswith(" ") else title
    if bare.startswith(tuple("`~-*_=|:")) and re.fullmatch(f"{FENCE}|{RULE}|{TABLE_RULE}", line):
        return ""
    if "|" in bare and (in_table or re.fullmatch(TABLE_ROW, bare)):
        return f" {LINE_BREAK} ".join(cell.strip() for cell in re.split(r"(?<!\\)\|", bare.strip("|")))
    return None
