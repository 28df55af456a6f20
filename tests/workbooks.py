"""Write workbooks as Excel would, Solver's saved model included."""

import re
import zipfile

import openpyxl
from openpyxl.workbook.defined_name import DefinedName

CODES = {"<=": 1, "=": 2, ">=": 3, "int": 4, "bin": 5, "dif": 6}


def book_of(**sheets):
    """Each sheet is a list of rows, or a mapping from addresses."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, cells in sheets.items():
        sheet = book.create_sheet(title)
        if isinstance(cells, dict):
            for address, value in cells.items():
                sheet[address] = value
        else:
            for row in cells:
                sheet.append(row)
    return book


def absolute(sheet, text):
    def one(part):
        if not re.fullmatch(r"[A-Z]+[0-9]+(:[A-Z]+[0-9]+)?", part):
            return part
        return f"'{sheet.title}'!" + re.sub("([A-Z]+)([0-9]+)", r"$\1$\2", part)

    return ",".join(map(one, str(text).split(",")))


def set_solver(sheet, variables, objective, constraints, **settings):
    """A constraint is (cells, relation, right-hand side), or (cells, 'bin')."""
    names = {"adj": variables, "opt": objective, "typ": 1, "num": len(constraints)}
    for number, (cells, relation, *side) in enumerate(constraints, 1):
        names |= {f"lhs{number}": cells, f"rel{number}": CODES[relation]}
        names[f"rhs{number}"] = side[0] if side else {"int": '"integer"', "bin": "binary"}.get(relation, "x")
    for name, text in (names | settings).items():
        if text is not None:
            sheet.defined_names.add(
                DefinedName(f"solver_{name}", attr_text=absolute(sheet, text), hidden=True)
            )


def saved(book, folder, stored=None, replace=(), is_calculated=False, by="Microsoft Excel"):
    """openpyxl stores no formula's value, so `stored` gives them by address. `replace` edits the sheets' XML."""
    book.calculation.fullCalcOnLoad = not is_calculated
    book.save(folder / "plain.zip")
    with zipfile.ZipFile(folder / "plain.zip") as plain, zipfile.ZipFile(folder / "book.xlsx", "w") as out:
        for name in plain.namelist():
            text = plain.read(name).decode()
            text = re.sub("<Application>[^<]*", f"<Application>{by}", text)
            if "worksheets/sheet" in name:
                for address, value in (stored or {}).items():
                    text = re.sub(
                        rf'(<c r="{address}"[^>]*><f>[^<]*</f>)<v ?/?>(</v>)?', rf"\1<v>{value}</v>", text
                    )
                for old, new in replace:
                    assert old in text
                    text = text.replace(old, new)
            out.writestr(name, text)
    return folder / "book.xlsx"


def picnic(changes=None, solver=True, constraints=None, **settings):
    """Maximise 5 tea + 4 cake + 3 jam, subject to 2 tea + 3 cake + jam <= 4."""
    book = book_of(
        Plan=[
            [None, "tea", "cake", "jam"],
            ["Take", 0, 1, 0],
            ["Profit", 5, 4, 3, "=SUMPRODUCT(B2:D2,B3:D3)"],
            ["Weight", 2, 3, 1, "=SUMPRODUCT(B2:D2,B4:D4)", "<=", 4],
        ]
    )
    for address, value in (changes or {}).items():
        book["Plan"][address] = value
    if solver:
        set_solver(
            book["Plan"], "B2:D2", "E3", constraints or [("E4", "<=", "G4"), ("B2:D2", "bin")], **settings
        )
    return book
