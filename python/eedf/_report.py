"""The rows of a result, as the library describes them."""

import base64
import html
from dataclasses import dataclass, field
from typing import Any

from ._common import Estimate


@dataclass(frozen=True, repr=False)
class Reported:
    """A result with the rows that the command prints. Index it by the name of a row for that row's `Estimate`."""

    _report: dict[str, Any] = field(default_factory=lambda: {"rows": []}, compare=False, repr=False, kw_only=True)

    def _numbers(self) -> list[dict[str, Any]]:
        return [row for row in self._report["rows"] if row["name"] not in ("verdict", "warning")]

    def __getitem__(self, name: str) -> Estimate:
        return estimates(self._report)[name]

    def to_pandas(self) -> Any:
        """The rows of ``--format csv`` as a DataFrame: value, error, any keyword or note, and the meaning."""
        import pandas

        rows = self._report["rows"]
        records = [{"value": row["value"], "error": row["error"], **dict(filter(None, [row["text"]]))} for row in rows]
        table = pandas.DataFrame(records, index=pandas.Index([row["name"] for row in rows], name="name"))
        return table.assign(meaning=[row["meaning"] for row in rows])

    def _remarks(self) -> list[str]:
        return [*self._report.get("notes", []), *(f"warning: {text}" for text in self._report.get("warnings", []))]

    def _text(self, answer: str) -> str:
        table = "\n".join(f"{row['name']:18} {row['printed']}" for row in self._numbers())
        return "\n\n".join(filter(None, [answer, table, *self._remarks()]))

    def _html(self, answer: str, svg: str, description: str) -> str:
        rows = "".join(
            f'<tr title="{html.escape(row["meaning"])}"><th>{html.escape(row["name"])}</th>'
            f"<td>{row['printed']}</td></tr>"
            for row in self._numbers()
        )
        words = "".join(f"<p>{html.escape(text)}</p>" for text in [answer, *self._remarks()])
        # As an image, a figure also shows where a viewer strips inline SVG.
        source = "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()
        figure = f'<img alt="{description}" style="max-width:100%" src="{source}">'
        layout = "display:flex;flex-wrap:wrap;gap:1em;align-items:flex-start"
        return f'{words}<div style="{layout}"><table>{rows}</table>{figure}</div>'


def estimates(report: dict[str, Any]) -> dict[str, Estimate]:
    return {row["name"]: Estimate(row["value"], row["error"]) for row in report["rows"]}


def fields_from(report: dict[str, Any], result: type[Reported]) -> dict[str, Any]:
    """The typed fields of this kind of result, as views of the rows. A field whose row is missing is None."""
    rows = estimates(report)
    views = {
        name: rows.get(name) for name, kind in result.__annotations__.items() if kind in (Estimate, Estimate | None)
    }
    return views | {"_report": report}
