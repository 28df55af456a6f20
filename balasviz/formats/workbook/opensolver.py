"""Read the models that OpenSolver for Google Sheets saves.

They are on a hidden sheet, with a column for each model. Each cell is a formula such as =solver_opt=Plan!B6,
and the first one names the model's sheet.
"""

import re

from balasviz.formats.workbook.book import Book, unquote_title
from balasviz.problem.errors import InputError

HIDDEN_SHEET = "__OpenSolver__"
_MINIMIZE = "2"


def opensolver_names(book: Book, sheet: str) -> dict[str, str]:
    """Return this sheet's OpenSolver model under the names that Excel's Solver uses, or {} if there is none."""
    if HIDDEN_SHEET not in book.titles:
        return {}
    columns: dict[int, dict[str, str]] = {}  # The cell =solver_opt=Plan!B6 gives {"opt": "Plan!B6"}.
    for ref, cell in book.cells(HIDDEN_SHEET).items():
        entry = cell.formula.text if cell.formula else cell.text
        key, _, value = entry.removeprefix("=").strip('"').partition("=")
        columns.setdefault(ref.column, {})[key.strip().lower().removeprefix("solver_")] = value.strip()
    if not all("modelsheet" in entries for entries in columns.values()):
        cause = (
            f"the hidden sheet {HIDDEN_SHEET} should hold the model that OpenSolver saved, but the formulas "
            "on that sheet are missing"
        )
        raise InputError(f"{cause}. Download the workbook from Google Sheets again, as .xlsx")
    for entries in columns.values():
        if unquote_title(entries["modelsheet"].rpartition("!")[0]).lower() == sheet.lower():
            return _as_solver_names(entries)
    return {}


def _as_solver_names(entries: dict[str, str]) -> dict[str, str]:
    variables = [text for key, text in entries.items() if re.fullmatch("adj[0-9]*", key) and text]
    if not variables:
        return {}
    names = {"typ": _MINIMIZE} | {key: text for key, text in entries.items() if not key.startswith("adj")}
    names["adj"] = ",".join(variables)
    # Versions before 2.1 call the objective obj, and count the constraints from 0.
    if "obj" in entries:
        names.setdefault("opt", entries["obj"])
    if "lhs0" in entries:
        for part in "lhs", "rel", "rhs":
            names[part + entries.get("num", "")] = names.pop(f"{part}0", "")
    return names
