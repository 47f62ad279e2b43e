"""Tables in memory as named columns. Whatever a table states, its names, its index and its types, is kept."""

import sys
from typing import Any

import numpy as np

from ._common import Array, real_array

NamedColumn = tuple[str, Array, bool]
"""The name, the numbers, and whether those only stand for text."""


def _column(name: str, values: Any) -> NamedColumn:
    """Numbers of any type stay numbers. Anything else is text, whose codes only tell its entries apart."""
    array = np.asarray(values)
    if array.dtype.kind in "iufc":
        return name, real_array(name, array), False
    if array.dtype.kind in "bmM":
        return name, real_array(name, array.astype(np.int64)), False
    # The missing values of pandas are not equal to themselves, or refuse to say.
    entries = [
        np.nan if entry is None or (entry == entry) is False or str(entry) == "<NA>" else entry
        for entry in array.tolist()
    ]
    try:
        return name, np.array(entries, np.float64), False
    except (TypeError, ValueError):
        codes: dict[str, int] = {}
        numbered = [np.nan if entry is np.nan else codes.setdefault(str(entry), len(codes)) for entry in entries]
        return name, np.array(numbered, np.float64), True


def _of_pandas(table: Any) -> list[tuple[str, Any]]:
    def name_of(label: Any) -> str:
        """The levels of a MultiIndex are joined, as ``ree.x``."""
        return ".".join(str(level) for level in label if level != "") if isinstance(label, tuple) else str(label)

    index = [(str(name), table.index.get_level_values(name)) for name in table.index.names if name is not None]
    index = [(name, values) for name, values in index if name not in table.columns]
    if not index and not any(isinstance(label, str | tuple) for label in table.columns):
        return []
    return index + [(name_of(label), column) for label, column in table.items()]


def named_columns(data: Any) -> list[NamedColumn]:
    """The columns of a table of pandas, polars or pyarrow, or of a structured array. Empty if it names none."""
    pandas, library = sys.modules.get("pandas"), type(data).__module__.partition(".")[0]
    columns: list[tuple[str, Any]] = []
    if pandas is not None and isinstance(data, pandas.DataFrame):
        columns = _of_pandas(data)
    elif pandas is not None and isinstance(data, pandas.Series) and any(data.index.names):
        columns = _of_pandas(data.to_frame(data.name if isinstance(data.name, str) else "r"))
    elif library == "polars" and hasattr(data, "columns"):
        columns = [(name, data[name].to_numpy()) for name in data.columns]
    elif library == "pyarrow" and hasattr(data, "column_names"):
        columns = [(name, data[name].to_numpy(zero_copy_only=False)) for name in data.column_names]
    elif isinstance(data, np.ndarray) and data.dtype.names and data.ndim == 1:
        columns = [(name, data[name]) for name in data.dtype.names]
    return [_column(name, values) for name, values in columns]
