"""Results as a notebook shows them. Every text is escaped, since names come from users' data."""

import base64
import html
from collections.abc import Iterable
from typing import Any

_IMAGE_TYPES = {"png": "image/png", "svg": "image/svg+xml"}
_MOST_ROWS = 30


def _element(tag: str, text: str) -> str:
    return f"<{tag}>{html.escape(text)}</{tag}>"


def _row(tag: str, cells: Iterable[str]) -> str:
    return f"<tr>{''.join(_element(tag, cell) for cell in cells)}</tr>"


def _table(table: dict[str, Any]) -> str:
    rows = table["rows"]
    body = "".join(_row("td", row) for row in rows[:_MOST_ROWS])
    notes = [
        len(rows) > _MOST_ROWS and f"These are the first {_MOST_ROWS} of {len(rows)} rows.",
        table["note"],
    ]
    return (
        f"<details>{_element('summary', table['title'])}<table>{_row('th', table['columns'])}{body}</table>"
        f"{''.join(_element('p', note) for note in notes if note)}</details>"
    )


def figure(file: str, content: bytes, title: str, caption: str) -> str:
    kind = _IMAGE_TYPES.get(file.rpartition(".")[2])
    source = f"data:{kind};base64,{base64.b64encode(content).decode()}"
    image = f'<img src="{source}" alt="{html.escape(title)}" width="420">' if kind else ""
    return (
        '<figure style="display:inline-block;vertical-align:top;max-width:420px;margin:8px">'
        f"{image}<figcaption>{_element('b', title + '.')} {html.escape(caption)}</figcaption></figure>"
    )


def _section(section: dict[str, Any]) -> str:
    facts = "".join(_row("td", (fact["label"], fact["value"])) for fact in section["facts"])
    figures = "".join(each._repr_html_() for each in section["figures"] if not each.is_detail)
    return (
        f"{_element('h4', section['heading'])}{_element('p', section['headline'])}"
        f"<table>{facts}</table><div>{figures}</div>{''.join(map(_table, section['tables']))}"
    )


def result(sections: list[dict[str, Any]], warnings: list[str], fallback: str) -> str:
    doubts = "".join(f"<p><b>Warning:</b> {html.escape(message)}</p>" for message in warnings)
    body = "".join(map(_section, sections)) or _element("pre", fallback)
    # These classes keep Jupyter from reading a name with $ as a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore">{doubts}{body}</div>'
