"""Read LINDO's format. It is like LP, but ! starts a comment, names ignore case, and declarations follow END."""

from balasviz.formats.lp import LpParser


class LindoParser(LpParser):
    comment = r"!.*|^[ \t]*(?i:title)\b(?![ \t]*[-+<>=)]).*"
    fold_case = True

    def after_end(self) -> None:
        """Read the commands after END: INT (binary), GIN (integer), SUB and SLB (upper and lower bound), and FREE."""
        tokens = self.tokens
        while tokens.now.kind != "end":
            command = tokens.now.word
            if command not in ("int", "inte", "integer", "gin", "sub", "slb", "free"):
                raise tokens.expected("INT, GIN, SUB, SLB or FREE")
            tokens.take()
            if command in ("sub", "slb"):
                self.declared().bound("<=" if command == "sub" else ">=", self.signed_number())
            elif command == "free":
                self.declared().free()
            else:
                if tokens.now.kind == "number":  # "INT 3" means the first three variables.
                    chosen = list(self.draft.variables.values())[: int(self.number())]
                else:
                    chosen = [self.declared()]
                for declared in chosen:
                    declared.declare("integer" if command == "gin" else "binary")
