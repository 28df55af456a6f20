"""Read the arguments in a summary of BG or SBG as a strict student would, and check that they prove the move.

The reader knows the problem, the step's slacks and its free variables. Beyond that it believes only what the text
has stated so far. It recalculates every sum from the coefficients, and checks that each conclusion follows.
"""

import re
from collections import Counter
from itertools import combinations

from recalculation import CONSTRAINT, SLOTS, VARIABLE, Verdict, read_slot

NAMES, SUM, NUMBER = SLOTS["variables"], SLOTS["sum"], r"-?\d+"
NOUN = "(?:it|the slack|the cost|the value)"
MISS = rf"(?:is negative|is worse than {NUMBER}|does not beat {NUMBER})"
STATUS = "(?P<status>forced to 1|excluded|unusable)(?P<for_now> for this stage)?"
OPENING = (
    rf"(?:(?P<constraint>{CONSTRAINT}) has slack (?P<slack>{NUMBER})"
    rf"(?P<stage> at (?:this|the last) stage)?(?: \((?P<later>{NUMBER}) at the last stage\))?(?:, and )?)?"
    rf"(?:with (?P<ones>{NAMES}) at 1,? {NOUN} becomes (?P<level>{SUM}))?(?:\. )?"
)
AT_BEST = (
    rf"(?:only (?P<improvers>{NAMES}) can still|the (?:other )?free variables can at best) "
    rf"(?P<improve>raise|lower) {NOUN},? to (?P<best>{SUM}), which (?P<miss>{MISS})\."
)
NONE_LEFT = rf"no variable is left that can (?P<cannot>raise|lower) {NOUN}"
RESULT = rf" So (?P<variable>{VARIABLE}) is {STATUS}\.(?: For the same reason, so (?:is|are) (?P<others>{NAMES})\.)?"
SETTING = rf"setting (?P<tried>{VARIABLE}) = 1 would (?P<worsen>raise|lower) {NOUN} to (?P<with_it>{SUM})"
# These are the forms of an argument, after its opening. The last three end in a failure.
ARGUMENTS = {
    "forced without it": rf"without (?P<tried>{VARIABLE}), {AT_BEST}{RESULT}",
    "forced alone": rf"only (?P<improvers>{VARIABLE}) can still (?P<improve>raise) {NOUN}\.{RESULT}",
    "all forced": (
        rf"{NOUN} must (?P<direction>rise|fall)(?: by (?P<strictly>more than )?(?P<missing>\d+))?"
        r"(?P<to_tie> to tie)?, and only "
        rf"(?P<improvers>{NAMES}) can still (?P<improve>raise|lower) it, by (?P<gains>{SLOTS['numbers']})\. "
        rf"So (?P<all>{VARIABLE} is|both are|all are) {STATUS}\."
    ),
    "excluded at best": rf"{SETTING}\. Then {AT_BEST}{RESULT}",
    "excluded": rf"{SETTING}(?:, which (?P<miss>{MISS}))?\.(?: {NONE_LEFT}\.)?{RESULT}",
    "fails at best": rf"{AT_BEST}(?= So this branch)",
    "fails with none left": rf"{NONE_LEFT}(?:, and (?P<stays>{NUMBER}) (?P<miss>{MISS}))?\.(?= So this branch)",
    "fails at once": rf"(?(ones)|(?!))(?:, which (?P<miss>{MISS}))?\.(?= So this branch)",
}
PATTERNS = {form: re.compile(OPENING + rest, re.IGNORECASE) for form, rest in ARGUMENTS.items()}
# A brief reason has no sum. It names what must be satisfied, and the values that this needs.
NEED = rf"(?:{CONSTRAINT}|z [<>≤≥] {NUMBER}|a weighted sum of the constraints)"
NEEDS = rf"(?P<needs>{NEED}(?: together with {NEED})?|the constraints)(?P<for_now> at this stage)?"
NAMED = re.compile(rf"(?:To|Then, to) satisfy {NEEDS}, (?P<clauses>x[^.]*)\.")
FAILED = re.compile(rf"(?:Then|Here) we cannot satisfy {NEEDS}\.")
CLAUSE = re.compile(rf"(?P<names>{NAMES}) must be (?P<value>[01])")
OBJECTIVE = re.compile(rf"The objective constraint is (?P<inequality>z [<>≤≥] {NUMBER})\.")
GOAL = re.compile(
    rf"(?:The best solution so far (?:costs|is worth)|This stage allows only z (?P<sign>[≤≥])|"
    rf"We are listing the solutions with z (?P<list_sign>[≤≥])) (?P<bound>{NUMBER}), "
    rf"and (?:this combination|the partial solution) (?P<verb>costs|is worth) (?P<z>{NUMBER})\."
)
# The other tests are told in the same words as in detail mode. Here we only ask whether their premises were stated.
PARTNER = re.compile(
    rf"With (?P<variable>{VARIABLE}) = 1, [^.]* is violated, .*?"
    rf"(?:So \S+ is excluded\.(?: For the same reason, so (?:is|are) (?P<others>{NAMES})\.)?|But \S+ is forced to 1\.)"
)
RATES = re.compile(r"The slack of [^.]* must rise by \d+, and the slack of .*?cannot both be satisfied\.")


def is_within(part, whole):
    return not Counter(part) - Counter(whole)


class ArgumentReader:
    """`bounds` maps False to the bound on z at the last stage, and True to that at this stage.

    Each bound is (the z that the text should quote, whether z must beat it, where it comes from), or None.
    """

    def __init__(self, example, step, bounds):
        self.example, self.step, self.bounds = example, step, bounds
        self.known, self.has_failed = (
            {},
            False,
        )  # `known` maps each variable that the text has decided to its value.
        self.forms, self.named = (
            set(),
            [],
        )  # These are the forms of argument met, and the variables only named.
        self.announced_stage = None
        self.other_tests = []  # The caller checks the numbers in these arguments: (kind, variable, text).

    def read(self, text):
        """Check the arguments in the text, and that they prove the step's move. Return the rest of the text."""
        rest, self.knows_goal = [], self.step.scored
        while text:
            end = self._read_next(text)
            if end is None:
                end = (text + " ").index(". ") + 1
                rest.append(text[:end])
                if announced := re.fullmatch("Use the slacks at (.*) stage.", rest[-1]):
                    self.announced_stage = announced[1]
                self.knows_goal |= bool(re.search("so the objective constraint .*is violated", rest[-1]))
            text = text[end:].lstrip()
        self._check_move()
        return " ".join(rest)

    def marked(self, variables):
        """Return those of the variables that a caption may mark: all on the way down, and else those explained."""
        return [j for j in variables if self.step.move == "IBL" or j in self.known]

    def _read_next(self, text):
        for form, pattern in PATTERNS.items():
            if match := pattern.match(text):
                self.forms.add(form)
                self._check_argument(
                    form, {name: value for name, value in match.groupdict().items() if value}
                )
                return match.end()
        checks = (NAMED, self._accept_named), (GOAL, self._check_goal), (PARTNER, self._check_partner)
        checks += (
            (RATES, self._check_rates),
            (FAILED, self._accept_failure),
            (OBJECTIVE, self._check_objective),
        )
        for pattern, check in checks:
            if match := pattern.match(text):
                check(match)
                return match.end()
        return None

    def _slot(self, kind, text):
        return read_slot(kind, text, self.example)

    def _verdict_on(self, j):
        """Return the run of the tests that decides x_j."""
        ever = self.step.ever
        return ever if j in ever.forced + ever.excluded else self.step.now

    def _reason_for(self, j):
        verdict = self._verdict_on(j)
        if verdict is None:  # The additive form excludes nothing, but finds variables too expensive.
            assert j in self.step.ever.findings[0].expensive
            return 0, 0
        finding = next(one for one in verdict.findings if j in one.forced or j in one.excluded)
        return (1, finding.forced[j]) if j in finding.forced else (0, finding.excluded[j])

    def _listed(self, text, pool):
        """Return the lists of variables that the text may mean. A shortened list is completed from the `pool`."""
        listed = self._slot("variables", text)
        if isinstance(listed, list):
            return [listed]
        return [list(js) for js in combinations(sorted(pool), listed.length) if listed == js]

    def _inequality(self, is_for_now):
        bound, is_strict, _ = self.bounds[is_for_now]
        return f"z {self.example.sign(is_strict)} {self.example.shown(bound)}"

    def _check_objective(self, match):
        assert match["inequality"] in [self._inequality(when) for when, one in self.bounds.items() if one]

    def _check_needs(self, match, verdict, finding, i):
        """Check that a brief reason names the constraints that the `finding` used. Most use only constraint i."""
        is_for_now = verdict is self.step.now
        assert bool(match["for_now"]) == is_for_now
        used = [i]
        if finding.test in ("gz", "p1"):
            used = [finding.p, finding.q] if finding.tried else []
        elif finding.test == "pair" and self.bounds[is_for_now]:
            used.append(0)
        objective = self._inequality(is_for_now) if self.bounds[is_for_now] else "the objective constraint"
        names = {0: objective} | {k: f"the c{k} constraint" for k in self.example.constraints}
        expected = [names.get(k, "a weighted sum of the constraints") for k in used]
        assert match["needs"] == " together with ".join(expected)

    def _accept_named(self, match):
        """Take on trust the deductions that are told with no sum, if the tests really made them for that reason."""
        last = self.step.last_verdict
        for clause in match["clauses"].split(", and "):
            parts = CLAUSE.fullmatch(clause)
            value = int(parts["value"])
            pool = last.forced if value else last.excluded
            if last.findings and last.findings[0].test == "candidates":
                pool = last.findings[0].expensive
            # A shortened list may mean several sets of variables, so believe them all.
            variables = sorted({j for js in self._listed(parts["names"], pool) for j in js})
            assert variables and set(variables) <= set(pool)
            for j in (
                variables if "more" not in parts["names"] and match["needs"] != "the constraints" else ()
            ):
                verdict = self._verdict_on(j) or last
                deciding = (one for one in verdict.findings if j in one.forced or j in one.excluded)
                self._check_needs(match, verdict, next(deciding, last.findings[0]), self._reason_for(j)[1])
            self.known |= dict.fromkeys(variables, value)
            self.named += variables

    def _accept_failure(self, match):
        verdict = self.step.last_verdict
        finding = verdict.findings[-1]
        if finding.test == "candidates":
            i = finding.hopeless[0][0] if finding.hopeless and verdict.y[0] >= 0 else 0
        else:
            i = (
                finding.failures[0]["constraint"]
                if finding.test == "pair"
                else finding.facts.get("constraint")
            )
        self._check_needs(match, verdict, finding, i)
        self.has_failed = True

    def _check_goal(self, match):
        example = self.example
        source = "stage" if match["sign"] else "list" if match["list_sign"] else "best"
        stated = int(match["bound"]), source
        assert stated in [(example.shown(one[0]), one[2]) for one in self.bounds.values() if one]
        assert (match["sign"] or match["list_sign"] or example.sign()) == example.sign()
        assert (int(match["z"]), match["verb"] == "is worth") == (
            example.shown(self.step.z),
            example.maximize,
        )
        self.knows_goal = True

    def _check_argument(self, form, told):
        example, step = self.example, self.step
        if form.startswith("fails"):
            verdict, tried = step.last_verdict, None
        else:
            tried = self._slot("variable", told.get("variable") or re.match(VARIABLE, told["improvers"])[0])
            verdict = self._verdict_on(tried) or step.ever
            assert ("for_now" in told) == (verdict is step.now)
        i = self._slot("constraint", told["constraint"]) if "constraint" in told else 0
        row, slack = [*zip(example.a, verdict.y, strict=True), *getattr(verdict, "surrogates", [])][i]

        # The text follows either a slack or the user's z. `sign` turns a coefficient into a change of that figure.
        if "constraint" in told:
            start, sign, miss = slack, -1, "is negative"
            assert int(told["slack"]) == slack
            self._check_stage(told, verdict, i, is_failure=tried is None)
        else:
            assert self.knows_goal
            bound, is_strict, _ = self.bounds[verdict is step.now]
            start, sign = example.shown(step.z), -1 if example.maximize else 1
            miss = f"{'does not beat' if is_strict else 'is worse than'} {example.shown(bound)}"
            slack = bound - is_strict - step.z
        better, worse = ("raise", "lower") if sign < 0 else ("lower", "raise")
        assert told.get("miss", miss) == miss and told.get("worsen", worse) == worse
        assert told.get("improve", better) == told.get("cannot", better) == better

        ones = []
        if "ones" in told:
            forced = [j for j, value in self.known.items() if value]
            terms = self._slot("sum", told["level"])
            candidates = self._listed(told["ones"], forced)
            ones = next(js for js in candidates if terms == [start, *(sign * row[j] for j in js)])
            assert set(ones) <= set(forced)
        level, slack = start + sign * sum(row[j] for j in ones), slack - sum(row[j] for j in ones)
        assert int(told.get("stays", level)) == level

        # These variables can still improve the slack, for all that the reader has been told.
        may_improve = [j for j in verdict.free if row[j] < 0 and j not in ones]
        must_count = [j for j in may_improve if self.known.get(j) != 0]
        reach = slack - sum(row[j] for j in must_count)
        if "with_it" in told:
            assert self._slot("sum", told["with_it"]) == [level, sign * row[tried]]
            level, slack = level + sign * row[tried], slack - row[tried]
        if form == "forced without it":
            may_improve, must_count = ([j for j in js if j != tried] for js in (may_improve, must_count))
        improvers = self._slot("variables", told["improvers"]) if "improvers" in told else []
        if "best" in told:
            first, *changes = self._slot("sum", told["best"])
            assert first == level and slack + sum(map(abs, changes)) < 0
            assert is_within([sign * row[j] for j in must_count], changes)
            assert is_within(changes, [sign * row[j] for j in may_improve])
            assert not improvers or changes == [sign * row[j] for j in improvers]
        if improvers or "best" not in told:
            assert set(must_count) <= set(improvers) <= set(may_improve)
        if form == "all forced":
            assert self._slot("numbers", told["gains"]) == [-row[j] for j in improvers]
            assert int(told.get("missing", 0)) + (miss.startswith("does not")) == -slack
            assert ("strictly" in told) == (miss.startswith("does not") and "missing" in told)
            is_best = "constraint" not in told and self.bounds[verdict is step.now][2] == "best"
            assert ("to_tie" in told) == (is_best and miss.startswith("is worse") and "missing" in told)
            assert (told["direction"] == "rise") == (better == "raise")
            assert told["all"].startswith({1: "x", 2: "both"}.get(len(improvers), "all"))

        if tried is None:
            assert reach < 0
            self.has_failed = True
            return
        assert told.get("tried", told.get("variable")) == told.get("variable")
        value = int(told["status"] == "forced to 1")
        pool = [j for j in verdict.free if j != tried and (row[j] < 0) == value and abs(row[j]) > reach]
        others = self._listed(told["others"], pool) if "others" in told else [[]]
        decided = improvers if form == "all forced" else {tried}.union(*others)
        assert others
        for j in decided:
            assert (row[j] < 0) == value and reach - abs(row[j]) < 0
            if "more" not in told.get("others", ""):
                assert self._reason_for(j) == (value, i)
        self.known |= dict.fromkeys(decided, value)

    def _check_stage(self, told, verdict, i, is_failure):
        step = self.step
        if "stage" not in told and self.announced_stage == ("this" if verdict is step.now else "the last"):
            return
        differs = i < len(step.y) and step.y[i] != step.ybar[i]
        stage = " at this stage" if verdict is step.now else " at the last stage"
        assert told.get("stage") == (stage if differs else None)
        assert told.get("later") == (
            str(step.y[i]) if differs and is_failure and verdict is step.now else None
        )

    def _repeat(self, verdict, test):
        """Run a test again, with only the deductions that the reader has been told."""
        forced, excluded = ([j for j, value in self.known.items() if value == v] for v in (1, 0))
        again = Verdict(self.example, verdict.y, verdict.free, forced, excluded)
        again.surrogates, again.pairs = verdict.surrogates, None
        getattr(again, f"_run_{test}")()
        return again

    def _check_partner(self, match):
        j = self._slot("variable", match["variable"])
        if "But" in match[0]:
            self.has_failed = self._repeat(self.step.last_verdict, "pair").closed
        else:
            verdict = self._verdict_on(j)
            proven = self._repeat(verdict, "pair").excluded
            others = self._listed(match["others"], verdict.excluded)[0] if match["others"] else []
            assert {j, *others} <= set(proven)
            self.known |= dict.fromkeys([j, *others], 0)
        self.other_tests.append(("pair", j, match[0]))

    def _check_rates(self, match):
        verdict = self.step.last_verdict
        self.has_failed = self._repeat(verdict, verdict.findings[-1].test).closed
        self.other_tests.append(("rates", None, match[0]))

    def _check_move(self):
        """Check that the stated deductions alone are enough for the step's move."""
        step, last = self.step, self.step.last_verdict
        forced, excluded = ({j for j, value in self.known.items() if value == v} for v in (1, 0))
        assert self.has_failed == last.closed
        if step.move == "IBL":
            assert forced >= set(last.forced)
            assert excluded >= set(last.excluded) & set(last.free) | set(step.ever.excluded)
        elif not last.closed and last.findings:
            needs_one_set_aside = forced - set(step.free_now)
            assert needs_one_set_aside or excluded >= set(last.free)
