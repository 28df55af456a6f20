"""Recalculate each step of SBG, and check its trace, its table, its explanation and its answer."""

import itertools
import textwrap
from fractions import Fraction

import pytest
from argument_reader import ArgumentReader
from helpers import ROOT, run_of
from recalculation import (
    Product,
    Wording,
    backtrack,
    example_from,
    lies_in,
    negatives,
    recalculate_bg,
    recalculate_sbg,
    says,
    says_if,
    search_cases,
)

import balasviz
from balasviz.explain.story import story_of

# The arguments of a summary are checked by `ArgumentReader`. This table has all the other sentences.
PHRASES = {
    # These phrases tell of a note that is replayed.
    "reads": "(repeating) them. The note {note}",
    "replay add": "an earlier stage set {variable} = 1 here. So set {again:variable} = 1",
    "replay out": "checked or ruled out every combination with {variable} = 1 here. So set {again:variable} = 0",
    "copies": "copy the note to",
    "does not copy": "do not copy",
    "first gap": "this gap is the whole tree. The 1 says",
    "later gap": "left unfinished. This stage allows more (",
    "count": "The {count} in the note says to backtrack {levels} level",
    "undoes": ": undo {variable} = 1",
    "count leads to": "and then try {variable} = 0",
    "past the start": "The start is level {level}, and nothing comes before it",
    "levels undone": "({levels} [level|levels], as 0s do not count)",
    "nothing to undo": ": no variable is 1",
    "no count": "The 0 in the note says not to",
    "closes next": "other than 0 in the note, here {count},",
    "beaten": "[costs|is worth] {z}, which is worse than the best solution so far (z = {best})",
    "only ties": "[costs|is worth] {z}, which only ties with the best solution so far (z = {best})",
    "beyond the bound": "[costs|is worth] {z}, but we now require z {sign} {bound}",
    "not feasible yet": "still violates {constraint}, whose slack is {slack} at this stage",
    "combination": "{combination} [costs|is worth|still violates|satisfies]",
    "empty combination": "The combination with every variable at 0",
    # These phrases tell of the step's combination and its choice. The file on BG checks the choice in full.
    "solution": "satisfies every constraint, and [costs|is worth] {z}",
    "one more": "Record it as a feasible solution",
    "new best": "becomes the best solution so far",
    "new bound": "on we require z {sign} {z}",
    "tie with the best": "It ties with the best",
    "becomes the last stage": "no looser stage is needed",
    "seen before": "already checked",
    "not good enough": (
        "{bound}, and [this combination|the partial solution] [costs|is worth] {z}, …objective constraint …is violated"
    ),
    "violated": "{constraints} [is|are] violated: [its slack is|their slacks are] {slacks:numbers}",
    "violated now": "{constraints} [is|are] violated at this stage: [its slack is|their slacks are] {slacks:numbers}",
    "nothing decided": "[No variable is forced|taken alone]",
    "violations": "With {variable} = 1, …would be violated, with slack {sum}",
    "sum of violations": "With {variable} = 1, …would have slacks {sums}, which add up to {total}",
    "many violations": "With {variable} = 1, the negative slacks would add up to {sum}",
    "sum for v": "For {variable}, v = {sum}",
    # These phrases tell of the move.
    "branch": "branch on {variable}, trying 1",
    "ones": "set {variables} to 1",
    "zeros": "[set|1, and] {variables} to 0",
    "writes": "Write this move as {notes} on tape",
    "writes many": "Write this move on tape",
    "explains sol": "The note sol(0) saves",
    "writes sol": "Write {note} on tape Ψ, …to save",
    "leave a gap": "leave [it|the branch] for the next stage",
    "leave a gap until": "leave [it|the branch] for stage {number} (",
    "names the gap": "Write {note} to leave",
    "saved already": "already saved on tape",
    "writes the gap": "Write {note} on tape Ψ, to tell that stage: search here, then backtrack {levels} level",
    "several gaps": "must also try {variable} = 0",
    "infeasible": "has no feasible solution[,|, even at the last stage]…and we close",
    "nothing good enough": "has no feasible solution with z {sign} {z}[,|, even at the last stage]…and we close",
    "fails for now": "fails for now",
    "closed by the tape": "that it saved for later",
    "needed variable set aside": "We need {variable} = 1, but",
    "all set aside": "excluded every free variable",
    "none free": "No variable is free, so we close",
    "all excluded": "No variable is left to set to 1, so we close",
    "all excluded for now": "can be set to 1 for now",
    "erases all": "Every branch is now closed, so erase",
    "updates": "Later stages will skip it",
    "changes": "replace {old:note} by {new:note}",
    "erases one": "replace {old:note} and the note after it by {new:note}",
    "erases several": "replace {old:note} and the {count} notes after it by {new:note}",
    "means 0": "add means {variable} = 1, and out means {again:variable} = 0",
    "count grows": "by {levels} levels of the path, not {before}, which skips",
    "count becomes 1": "by 1 level of the path, which skips",
    "passes forced": "past {variables}, which [was|were] forced",
    "passes": "past {variables}, which [has|have] no other value",
    "backtrack": "we tried {variable} = 1, so try {again:variable} = 0",
    "last branch": "the last branch under {variable} = 1, so now try {again:variable} = 0",
    # These phrases tell of the end of a stage.
    "stage over": "Stage {number} has no other branch to try",
    "next stage": "so stage {number} (…) is next",
    "nothing left": "later stages can find nothing new",
    "last stage": "It is the last stage",
    "optimum found": "no later stage is needed",
    "list complete": "the list is complete",
    "repeated for the list": "list every solution with z {sign} {z}",
    "repeated at the cap": "length, {cap} notes. So erase Ψ, and run this stage again",
    "stopped at the cap": "length, {cap} notes, so the run stops",
}
ANSWER_PHRASES = {
    "stage without a solution": "Stage {number} (…) has no feasible solution",
    "stage with solutions": "Stage {number} (…) has the optimum z = {z}",
    "stage with new solutions": "Stage {number} (…) has {count} new feasible …. Its optimum is z = {z}",
    "listed solution": "z = {z}  {combination}",
    "last stage": "At the last stage ([t =|c1 ≤|c1 ≥] {t})",
    "work": "took {steps} [step|steps]: {tested} to search branches, and {replayed} to read",
    "within": "The optimum is z = {z}. There [is|are] {count} feasible [solution|solutions] whose z is within {margin}",
    "stopped at the cap": "stopped because … limit of {cap} notes",
}
NOTICE_PHRASES = {
    "repeated at the cap": "run again with no bound",
    "hopeless bounds": "cannot be better than {z}. So no solution can meet the bounds {numbers}",
    "chosen bound": "[will try|then] z ≤ {z}",
    "relaxation infeasible": "shows that the problem has no feasible solution",
    "mixed signs": "cannot work fully, because of {variables}",
    "stages reversed": "from the greatest value of t to the least",
}
REFUSALS = {
    "no later stage": "no stage can be added after it",
    "too tight": "looser than",
    "outside": "Type a value of t between",
    "repeated": "already a stage",
}
PSEUDOCODE = {
    "replay": "replay",
    "ever": "at the last stage",
    "now": "at this stage",
    "IBL": "go down",
    "CDBL": "close",
    "ODBL": "leave a gap",
}

STAGED_OPTION_SETS = [
    {},
    {"find": "one"},
    {"find": "feasible"},
    {"tests": "reach"},
    {"tests": "reach", "find": "feasible"},
    {"tests": "bf-rows", "branch": "first"},
    {"tests": "reach", "psi_cap": 15},
]
BOUNDED_OPTION_SETS = [
    {"bounds": "-9,1,4"},
    {"bounds": "0,2,5", "find": "one"},
    {"bounds": "1,3,40", "tests": "reach"},
    {"bounds": "0,3", "within": 2},
    {"bounds": "-2,3", "within": 1, "tests": "reach"},
    {"bounds": "0,2", "psi_cap": 12, "tests": "reach"},
]
MORE_TESTS = [{"tests": "pair,gz"}, {"tests": "bf,p1,surrogate"}]


def cases(count):
    yield from search_cases(STAGED_OPTION_SETS, count, staged=True, variables=(3, 5))
    yield from search_cases(BOUNDED_OPTION_SETS, count, variables=(3, 5))
    # Few random problems force a variable that is set aside, but this one does.
    example = example_from([3, 1, 1], [([7, 0, 6], 6, 2), ([-3, -5, -7], -6)], stages=(0, 1, 3))
    options = {"find": "feasible"}
    yield example, options, Product(example, **options), list(recalculate_sbg(example, options))
    # Here the first step saves its own combination for a later stage, and then closes its branch.
    example = example_from([1, 1], [([1, 1], -1, 1)], stages=(0, 1))
    yield example, {}, Product(example), list(recalculate_sbg(example, {}))


def as_number(note, n):
    """Return the number that the paper writes for a note."""
    kind, value = note
    return {"add": value, "out": n + value, "sol": -value, "gap": -n - value}[kind]


def test_the_trace_follows_the_paper_under_every_option():
    for example, options, product, steps in [*cases(20), *search_cases(MORE_TESTS, 12, staged=True)]:
        expected = []
        for step in steps:
            record = {"k": step.stage + 1, "cycle": "phi" if step.note else "psi", "r": step.head}
            if step.note:
                record |= {"element": as_number(step.note, example.n), "case": step.move}
            else:
                record |= {"s": step.iteration, "move": step.move}
            record |= {"gamma": step.gamma, "level": len(step.ones), "scored": step.scored}
            record |= {"y": step.y_before, "ybar": step.ybar_before}
            record |= {"psi": [as_number(note, example.n) for note in step.psi]}
            if step.move == "IBL":
                record |= {"F": step.ever.forced, "G": step.ever.excluded}
                record |= {"Fbar": step.last_verdict.forced, "Gbar": step.last_verdict.excluded}
            expected.append(record)
        trace = [step.as_dict() for step in balasviz.steps(example.problem, **options)]
        assert trace == expected, (example.text, options)
        assert product.chapters(len(steps)) == [step.number for step in steps if step.note and step.head == 0]


def bounds_of(example, options, step):
    """Return the bounds on z at the last stage (False) and at this stage (True), as `ArgumentReader` takes them."""
    if step.listing_bound is not None:
        return dict.fromkeys([False, True], (step.listing_bound, False, "list"))
    values = [z for z in (step.best_before, step.z if step.scored else None) if z is not None]
    best = None
    if values and options.get("find") != "feasible":
        best = min(values), options.get("find") == "one", "best"
    return {False: best, True: best if step.y[0] == step.ybar[0] else (step.stage_value, False, "stage")}


def about_subject(step):
    return says("combination", combination=step.ones) if step.ones else says("empty combination")


def about_combination(example, options, step, in_brief=True):
    z, bound = example.shown(step.z), bounds_of(example, options, step)[True]
    if not step.scored:
        violated = [i for i in negatives(step.ybar) if i]
        case = "violated" if step.y[1:] == step.ybar[1:] else "violated now"
        expected = says_if(violated, case, constraints=violated, slacks=[step.ybar[i] for i in violated])
        if step.ybar[0] < 0:
            expected += says("not good enough", bound=example.shown(bound[0]), z=z)
        return expected or says("seen before")
    expected = about_subject(step) + says("solution", z=z)
    if options.get("find") == "feasible" or step.listing_bound is not None:
        return expected + says("one more")
    if step.z == step.best_before:
        return expected + says("tie with the best")
    states_bound = not in_brief or step.best_before is None
    expected += says("new best") + says_if(states_bound, "new bound", sign=example.sign(bound[1]), z=z)
    return expected + says_if(step.y_before[0] != step.ybar_before[0], "becomes the last stage")


def about_backtracking(example, step):
    if step.next_gamma is None:
        return []
    ones = [j for j in step.gamma if j > 0]
    passed = ones[len(ones) - step.levels + 1 :]
    # The ones that were set before the search entered this gap are passed because a note's count says so.
    is_in_gap = len(ones) - len(passed) >= step.entry_level - 1
    case = "last branch" if not passed and -example.n <= step.gamma[-1] < 0 else "backtrack"
    expected = says(case, variable=-step.next_gamma[-1], again=-step.next_gamma[-1])
    return expected + says_if(passed, "passes forced" if is_in_gap else "passes", variables=passed)


def about_the_end_of_a_stage(example, options, step):
    if step.ending in (None, "repeated at the cap", "stopped at the cap"):
        return says_if(step.ending, step.ending, cap=options.get("psi_cap"))
    if step.listing_bound is not None:
        return says("list complete")
    expected = says("stage over", number=step.stage + 1)
    if step.ending == "repeated for the list":
        return expected + says(step.ending, sign=example.sign(), z=example.shown(step.next_listing_bound))
    if step.ending == "finished":
        return expected + says(
            "last stage" if example.stages or step.stage_value is None else "optimum found"
        )
    return expected + says(step.ending, number=step.stage + 2)


def about_count(step):
    count, ones = step.note[1], [j for j in step.gamma if j > 0]
    expected = says("count", count=count, levels=count)
    expected += says("undoes", variable=ones[-1]) if ones else []
    if count <= len(ones):
        return expected + says("count leads to", variable=-backtrack(step.gamma, count)[-1])
    expected += says("levels undone", levels=len(ones)) if ones else says("nothing to undo")
    return expected + says("past the start", level=len(ones) + 1)


def about_a_sol_note(example, options, step):
    count, z = step.note[1], example.shown(step.z)
    if step.scored:
        expected = about_combination(example, options, step)
    elif not example.stages:
        bound, is_strict, _ = bounds_of(example, options, step)[True]
        facts = {"z": z, "sign": example.sign(is_strict), "bound": example.shown(bound)}
        expected = about_subject(step) + says("beyond the bound", **facts)
    elif step.y[0] < 0:
        case = "only ties" if step.z == step.best_before else "beaten"
        expected = about_subject(step) + says(case, z=z, best=example.shown(step.best_before))
    else:
        i = negatives(step.ybar)[0]
        expected = about_subject(step) + says("not feasible yet", constraint=i, slack=step.ybar[i])
    expected += says("copies" if step.written else "does not copy")
    if not count or not step.written:
        return expected + says("closes next" if count else "no count", count=count)
    return expected + about_count(step)


def about_replaying(example, options, step):
    kind, value = step.note
    expected = says("reads", note=step.note)
    if kind in ("add", "out"):
        expected += says(f"replay {kind}", variable=value, again=value) + says("copies")
    elif kind == "sol":
        expected += about_a_sol_note(example, options, step)
    elif step.stage:
        expected += says("later gap") + about_count(step)
    else:
        expected = says("first gap")
    return expected + about_the_end_of_a_stage(example, options, step)


def about_erasing(step, in_full, detail, has_next_stage):
    """Tell how a closed branch changes the tape Ψ."""
    if not step.written:
        return says_if(step.psi, "erases all")
    (new,), old_notes = step.written, step.psi[step.unchanged_notes :]
    if not old_notes:
        return says("writes sol", note=new)
    if not detail and not (in_full and new[0] == "out"):
        if min(step.y) >= 0 > min(step.ybar):
            assert any(kind == "sol" for kind, _ in step.psi)
            return says("saved already")
        return says_if(has_next_stage, "updates")
    old, *erased = old_notes
    expected = says(
        ["changes", "erases one", "erases several"][min(len(erased), 2)], old=old, new=new, count=len(erased)
    )
    if new[0] == "out":
        assert old == ("add", new[1])
        return expected + says("means 0", variable=new[1], again=new[1])
    return expected + says("count grows" if new[1] > 1 else "count becomes 1", levels=new[1], before=old[1])


def about_closing(example, options, step, text):
    """A branch may be called infeasible only if it is so. Otherwise the text must state the objective constraint."""
    if step.closing:
        return says("closed by the tape")
    if not step.ever.closed:
        return says("all excluded" if step.free else "none free")
    if "no feasible solution with" not in text:
        branch = [j for j in step.gamma if j >= -example.n]
        assert not any(example.is_feasible(ones) for ones in example.combinations() if lies_in(branch, ones))
        return says("infeasible")
    bound, is_strict, _ = bounds_of(example, options, step)[False]
    return says("nothing good enough", sign=example.sign(is_strict), z=example.shown(bound))


def about_leaving_a_gap(step, detail):
    gaps = [note for note in step.written if note[0] == "gap"]
    expected = says("leave a gap" if step.next_gamma is None else "leave a gap until", number=step.stage + 2)
    expected += says_if(not detail, "names the gap", note=gaps[0])
    expected += says_if(detail, "writes the gap", note=gaps[0], levels=gaps[0][1])
    expected += says_if(
        len(gaps) > 1, "several gaps", variable=-(backtrack(step.gamma, gaps[0][1]) or [0])[-1]
    )
    expected += says_if(("sol", 0) in step.written, "explains sol")
    if step.now:
        return expected + says("fails for now" if step.now.closed else "all excluded for now")
    if needed := [j for j in step.ever.forced if j not in step.free_now]:
        return expected + says("needed variable set aside", variable=needed[0])
    return expected + says("all excluded for now" if step.free_now else "all set aside")


def about_move(example, options, step, text, may_be_short=False):
    """A long summary `may_be_short` on the tape: it need not name the notes that the step writes."""
    detail = not may_be_short
    in_full = detail or "where we note" in text or len(text) < 220
    has_next_stage = step.stage + 1 < len(example.stages or ())
    if not example.stages:
        has_solution = step.scored or step.best_before is not None or step.listing_bound is not None
        has_next_stage = step.stage_value is not None and not has_solution
    if step.move == "IBL":
        expected = says(
            "branch" if step.choice else "ones", variable=step.added[0], variables=sorted(step.added)
        )
        expected += says_if(step.ever.excluded, "zeros", variables=step.ever.excluded)
        notes = step.written
        case = "writes" if in_full and len(notes) <= 4 else "writes many"
        expected += says_if(in_full or has_next_stage, case, notes=notes)
        expected += says_if(in_full and ("sol", 0) in notes, "explains sol")
    elif step.move == "CDBL":
        expected = (
            about_closing(example, options, step, text)
            + about_erasing(step, in_full, detail, has_next_stage)
            + about_backtracking(example, step)
        )
    else:
        expected = about_leaving_a_gap(step, detail) + about_backtracking(example, step)
    return expected + about_the_end_of_a_stage(example, options, step)


def about_whole_step(example, options, step, text):
    """List what a summary says besides its arguments."""
    last, expected = step.last_verdict, []
    if step.scored or not (last.closed or last.forced or step.closing):
        expected += about_combination(example, options, step)
    if choice := step.choice:
        expected += says_if(not last.excluded, "nothing decided")
        amounts = choice.shortfalls[choice.variable]
        if choice.rule == "paper" and len(choice.candidates) > 1 and amounts:
            j = choice.variable
            rows = zip(step.ybar, example.a, strict=True)
            sums = [[slack, *filter(None, [-row[j]])] for slack, row in rows if slack < row[j]]
            if len(sums) == 1:
                expected += says("violations", variable=j, sum=sums[0])
            else:
                case = "sum of violations" if len(sums) <= 3 else "many violations"
                expected += says(case, variable=j, sums=sums, total=sum(amounts), sum=amounts)
    return expected + about_move(example, options, step, text, may_be_short=True)


def read_arguments(example, options, step, text):
    """Check that the summary's arguments prove its move. Return their reader, and the rest of the text."""
    reader = ArgumentReader(example, step, bounds_of(example, options, step))
    try:
        return reader, reader.read(text)
    except (AssertionError, StopIteration) as error:
        raise AssertionError(f"{text}\n{example.text}{options} step {step.number}") from error


def sets_of(caption):
    return [list(js) for js in (caption.forced, caption.excluded, caption.forced_now, caption.excluded_now)]


def test_a_summary_tells_the_case_of_its_step_and_enough_to_prove_its_move():
    wording = Wording(PHRASES)
    for example, options, product, steps in cases(22):
        for step in steps:
            summary, now = product.summary(step.number), step.last_verdict
            if step.note:
                wording.check(summary.text, example, about_replaying(example, options, step))
            else:
                reader, rest = read_arguments(example, options, step, summary.text)
                wording.check(rest, example, about_whole_step(example, options, step, summary.text))
                if now.closed or not reader.known:
                    assert summary.on_this_stage == bool(step.now and step.now.closed)
            assert summary.moved and PSEUDOCODE["replay" if step.note else step.move] in product.pseudocode(
                summary
            )
            sets = [step.ever.forced, step.ever.excluded, now.forced, now.excluded]
            assert sets_of(summary) == (sets if step.note else list(map(reader.marked, sets)))
            assert not summary.text[0].islower() or summary.text[0] == "x"
    assert wording.cases_never_told - {"many violations"} == {
        "sum for v",
        "writes the gap",
        "count grows",
        "count becomes 1",
    }


def test_a_summary_proves_its_move_under_the_other_tests_too():
    for example, options, product, steps in search_cases(MORE_TESTS, 15, staged=True):
        for step in (step for step in steps if not step.note):
            read_arguments(example, options, step, product.summary(step.number).text)


def test_every_step_of_the_hike_is_explained_in_full_and_its_stages_are_named_by_weight():
    story = story_of(run_of("hike"))
    texts = [story.summary(step).text for step in story.run.steps()]
    assert not any("o satisfy" in text for text in texts)
    assert "Stage 1 (weight ≤ 9)" in texts[0] and "stage 2 (weight ≤ 10)" in texts[5]
    assert "allows more (weight ≤ 12)" in texts[24]
    assert "4 stages, from weight ≤ 9 to weight ≤ 12" in story.preview()


@pytest.mark.parametrize(
    ("problem", "flags", "most_lines"),
    [
        ("first", "", 6),
        ("hike", "", 7),
        ("town.txt", "", 7),
        ("campus.txt", "", 7),
        ("campus.txt", "--algorithm additive", 7),
    ],
)
def test_every_caption_and_meaning_fits_the_explanation_panel(problem, flags, most_lines):
    if problem.endswith(".txt"):
        problem = (ROOT / "tests" / "data" / problem).read_text(encoding="utf-8")
    story = story_of(run_of(problem, flags))
    for step in story.run.steps():
        for caption in story.summary(step), *story.details(step):
            assert len(textwrap.wrap(caption.text, 76)) <= most_lines, caption.text
    assert max(map(len, story.meanings.values())) <= 76


def test_a_stage_is_named_by_t_if_several_constraints_change():
    example = example_from([1, 1], [([1, 1], 1, 1), ([1, -1], 0, 1)], stages=(0, 2))
    assert story_of(run_of(example.problem)).words.stage(2) == "t = 2"


def test_the_details_test_at_the_last_stage_first_and_then_at_this_stage():
    wording = Wording(PHRASES)
    for example, options, product, steps in cases(8):
        for step in steps:
            details = product.details(step.number)
            if step.note or step.closing:
                (caption,) = details
                assert caption.text == product.summary(step.number).text
                continue
            scoring, *middle, move = details
            wording.check(scoring.text, example, about_combination(example, options, step, in_brief=False))
            _, rest = read_arguments(example, options, step, move.text)
            wording.check(rest, example, about_move(example, options, step, move.text))
            if choice := step.choice:
                facts = {"variable": choice.variable, "sum": choice.shortfalls[choice.variable] or [0]}
                assert ("sum for v", facts) in wording.read(middle.pop().text, example)
            modes = [("ever", finding) for finding in step.ever.findings]
            modes += [("now", finding) for finding in (step.now.findings if step.now else [])]
            for caption, (mode, finding) in zip(middle, modes, strict=True):
                assert PSEUDOCODE[mode] in product.pseudocode(caption) and caption.on_this_stage == (
                    mode == "now"
                )
                assert list(caption.reach) == finding.reach
                sets = [sorted([*finding.forced_before, *finding.forced])]
                sets += [sorted([*finding.excluded_before, *finding.excluded])]
                known = [*sets, [], []] if mode == "ever" else [step.ever.forced, step.ever.excluded, *sets]
                assert sets_of(caption) == known


def test_a_line_of_the_table_has_both_slacks_and_the_notes_of_its_step():
    def spelt(notes):
        return " ".join(f"{kind}({'x' * (kind in ('add', 'out'))}{value})" for kind, value in notes)

    def listed(numbers, brackets):
        return brackets[0] + ", ".join(map(str, numbers)) + brackets[1] if numbers else "∅"

    for example, _, product, steps in search_cases([{}], 20, staged=True):
        for step in steps:
            number, stage, reads, _, *rest = (cell for _, cell in product.table_line(step.number))
            sets = [
                step.ever.forced,
                step.ever.excluded,
                step.last_verdict.forced,
                step.last_verdict.excluded,
            ]
            assert (number, stage, reads) == (
                step.number,
                step.stage + 1,
                spelt([step.note] if step.note else []),
            )
            assert rest == [
                listed(step.y, "()"),
                listed(step.ybar, "()"),
                *(listed(members, "{}") if step.ever.findings else "" for members in sets),
                step.move,
                spelt(step.written),
                str(example.shown(step.z)) if step.scored else "",
            ]


def flags_of(options):
    return [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]


def about_solutions(example, steps):
    return [("listed solution", {"z": example.shown(step.z), "combination": step.ones}) for step in steps]


def best_of(steps):
    return [step for step in steps if step.z == min(other.z for other in steps)]


def about_answer(example, options, steps):
    lists_all, expected, found = options.get("find") == "feasible", [], []
    last_steps = [step for step in steps if step.next_gamma is None and step.listing_bound is None]
    is_stopped = steps[-1].ending == "stopped at the cap"
    stage_count = len(example.stages) if example.stages and not is_stopped else len(last_steps)
    for stage in range(stage_count):
        found = [step for step in steps if step.scored and step.stage <= stage and step.listing_bound is None]
        listed = [step for step in found if step.stage == stage] if lists_all else best_of(found)
        case = "stage with new solutions" if lists_all else "stage with solutions"
        z = example.shown(best_of(found)[0].z) if found else None
        expected += says(
            case if found else "stage without a solution", number=stage + 1, z=z, count=len(listed)
        )
        if example.stages and (lists_all or stage < stage_count - 1):
            expected += about_solutions(example, listed)
    answer = found if lists_all else best_of(found)
    if "within" in options and found:
        answer = [step for step in steps if step.scored and step.listing_bound is not None]
        expected += says("within", count=len(answer), margin=options["within"], z=z)
    expected += about_solutions(example, answer)
    if is_stopped:
        return expected + says("stopped at the cap", cap=options["psi_cap"])
    if example.stages and found:
        t = max(example.stages)
        side = (example.b[1] + t * example.per_stage[1]) * (-1 if 1 in example.typed_as_at_least else 1)
        expected += says("last stage", t=t if any(example.per_stage[2:]) else side)
    tested = sum(not step.note for step in steps)
    return expected + says("work", steps=len(steps), tested=tested, replayed=len(steps) - tested)


def test_the_answer_reports_each_stage(command):
    wording, notices = Wording(ANSWER_PHRASES), Wording(NOTICE_PHRASES)
    for example, options, _, steps in cases(7):
        result = command("solve", "-", *flags_of(options), input=example.text)
        wording.check(result.stdout.replace("\n", " "), example, about_answer(example, options, steps))
        was_repeated = any(step.ending == "repeated at the cap" for step in steps)
        assert (
            ("repeated at the cap", {}) in notices.read(" ".join(result.stderr.split()), example)
        ) == was_repeated
        record = balasviz.solve(example.problem, **options).as_dict()
        assert record["tested"] == sum(not step.note for step in steps)
        last_steps = [step for step in steps if step.next_gamma is None and step.listing_bound is None]
        for stage, step in zip(record["stages"], last_steps, strict=False):
            assert stage["phi"] == [as_number(note, example.n) for note in step.next_psi]
            if example.stages:
                assert stage["t"] == step.stage_value
            else:
                assert stage["bound"] == (
                    None if step.stage_value is None else example.shown(step.stage_value)
                )
    assert not wording.cases_never_told


@pytest.mark.parametrize(
    ("words", "name"),
    [
        ("parametric", "SBG2"),
        ("parametric --find one", "SBG2′"),
        ("parametric --find feasible", "SBG"),
        ("bounds --bounds 8", "SBG1"),
        ("bounds --bounds 8 --find one", "SBG1′"),
        ("bounds --within 2", "SBG11"),
    ],
)
def test_a_run_is_named_as_in_the_paper(exported, words, name):
    handout = exported(words, ".md").read_text(encoding="utf-8")
    problem, _, flags = words.partition(" ")
    assert story_of(run_of(problem, flags)).name == name
    assert ("within 2" in handout.splitlines()[0]) == (name == "SBG11")


def test_the_answer_key_shows_the_optimum_of_each_stage(command, tmp_path):
    def answer_key(example, *flags):
        (tmp_path / "problem.txt").write_text(example.text)
        folder = tmp_path / f"sheets{len(flags)}"
        command("worksheet", tmp_path / "problem.txt", "-o", folder, *flags)
        return next((folder / "keys").glob("answers.*")).read_text(encoding="utf-8")

    assert "none → 5 → 2" in answer_key(example_from([2, 3], [([-1, -1], -3, 1)], stages=(0, 1, 2)))
    assert "→" not in answer_key(example_from([2, 3], [([-1, -1], -1)]), "--bounds", "1,4")


def test_the_saving_is_measured_against_a_fresh_search_at_each_stage():
    for example, _, product, steps in search_cases([{}], 15, staged=True):
        restarts = 0
        for t in example.stages:
            constraints = [
                (example.a[i][1:], example.b[i] + t * example.per_stage[i]) for i in example.constraints
            ]
            restarts += len(list(recalculate_bg(example_from(example.costs[1:], constraints), {})))
        quiz = product.quiz(0)
        assert quiz.fact("restarts") == str(restarts)
        assert quiz.fact("tested") == str(sum(not step.note for step in steps))
        for stage in range(len(example.stages)):
            tested = sum(not step.note for step in steps if step.stage == stage)
            values = [step.z for step in steps if step.scored and step.stage <= stage]
            assert quiz.fact("stage-tested", str(stage + 1)) == str(tested)
            assert quiz.fact("stage-best", str(stage + 1)) == str(
                example.shown(min(values)) if values else "none"
            )


def check_notices(example, expected, **options):
    Wording(NOTICE_PHRASES).check(
        " ".join(balasviz.solve(example.problem, **options).notices), example, expected
    )


def test_the_default_trial_bounds_double_their_distance_from_the_relaxation():
    # The relaxation gives 10 and the largest z is 650, so one 64th of the distance is 10.
    example = example_from([10, 300, 340], [([-1, -1, -1], -1)])
    check_notices(example, [("chosen bound", {"z": z}) for z in (10, 20, 30, 50, 90, 170)], algorithm="sbg")
    example = example_from([2, 3], [([-1, -1], -2)])
    check_notices(example, says("chosen bound", z=5), algorithm="sbg")


def test_a_trial_bound_below_the_relaxation_gets_a_notice():
    example = example_from([4, 6], [([-2, -2], -3)])  # The relaxation gives 4 + 6/2 = 7.
    check_notices(example, says("hopeless bounds", z=7, numbers=[5, 6]), bounds="5,6,7,8")
    check_notices(example, [], bounds="7,8")
    check_notices(example_from([4, 6], [([-2, -2], -5)]), says("relaxation infeasible"), bounds="7")


def test_stratifying_complements_only_the_variables_that_never_lower_a_moving_slack():
    constraints = [([-1, 1, 1, 0], 1, 1), ([0, -1, 1, 0], 1, 1), ([1, 1, -1, -1], 1)]
    example = example_from([1, -1, 1, -1], constraints, stages=(0, 1))
    check_notices(example, says("mixed signs", variables=[2]), stratify=True)
    first_step = next(balasviz.steps(example.problem, stratify=True)).as_dict()
    assert first_step["y"][1:] == example.slacks([1])[1:]
    # Under trial bounds the objective constraint is the only one that moves.
    example = example_from([0, -1, 2], [([-1, 2, -4], 1)])
    first_step = next(balasviz.steps(example.problem, stratify=True, bounds="1")).as_dict()
    assert first_step["y"][1:] == example.slacks([2])[1:]


@pytest.mark.parametrize(
    ("change", "stages", "order"), [(-1, (0, 1, 2), [2, 1, 0]), (1, (0, 1), [0, 1]), (1, (1,), [1])]
)
def test_the_stages_run_from_the_tightest_to_the_loosest(change, stages, order):
    example = example_from([-1, -1], [([1, 1], 2, change)], stages=stages)
    assert [stage["t"] for stage in balasviz.solve(example.problem).as_dict()["stages"]] == order
    check_notices(example, says_if(change < 0, "stages reversed"))


def add_stage(example, options, number, value):
    """Add a stage at this step, as the key `a` does. Return the values of the stages, or the refusal."""
    run = run_of(example.problem, " ".join(flags_of(options)))
    try:
        return [stage.value for stage in run.with_stage(list(run.steps())[number].state, value).plan.stages]
    except balasviz.InputError as error:
        return next(case for case, phrase in REFUSALS.items() if phrase in str(error))


def test_a_stage_can_be_added_only_between_the_present_one_and_the_last():
    staged = example_from([2, 3, 4], [([-1, -1, -1], -4, 1)], stages=(0, 2, 3))
    half = Fraction(1, 2)
    outcomes = [add_stage(staged, {}, 0, value) for value in (0, half, 2, 3)]
    assert outcomes == ["outside", [0, half, 2, 3], "repeated", "outside"]
    assert add_stage(staged, {}, -1, 1) == "no later stage"

    bounded, options = example_from([2, 3, 4], [([-1, -1, -1], -2)]), {"bounds": "1,3", "tests": "reach"}
    outcomes = [add_stage(bounded, options, 0, value) for value in (0, 1, 2, 3, 8)]
    assert outcomes == ["too tight", "too tight", [1, 2, 3, None], "repeated", [1, 3, 8, None]]
    assert add_stage(bounded, options, -1, 8) == "no later stage"
    unbounded_step = next(step for step in recalculate_sbg(bounded, options) if step.stage == 2)
    assert add_stage(bounded, options, unbounded_step.number, 8) == "no later stage"


def test_a_run_that_is_stopped_while_it_lists_solutions_keeps_the_optimum():
    options = {"bounds": "0,3", "within": 2, "tests": "reach"}
    for example, _, _, steps in search_cases([options], 8, variables=(3, 4)):
        optima = best_of([step for step in steps if step.scored and step.listing_bound is None])
        listing = [step for step in steps if step.listing_bound is not None]
        for step in listing[1:]:
            listed = [other for other in listing if other.scored and other.number < step.number]
            shown = listed if any(other.z == optima[0].z for other in listed) else optima
            result = balasviz.solve(example.problem, max_steps=step.number, **options)
            assert (result.status, result.objective) == ("stopped", example.shown(optima[0].z))
            by_value = sorted(shown, key=lambda other: other.z)
            assert result.solutions == [{f"x{j}": 1 for j in other.ones} for other in by_value]


def test_the_map_counts_each_new_combination_and_keeps_waiting_what_lies_outside_the_gap():
    for example, _, product, steps in search_cases(
        [{"tests": "reach"}, {}], 15, staged=True, variables=(3, 5)
    ):
        tested = [{tuple(step.ones)} if not step.note or step.note[0] == "sol" else set() for step in steps]
        checked = map(len, itertools.accumulate(tested, set.union))
        assert [count for count, _ in product.settled_count(len(steps))] == list(checked)
        for step, (unsettled, here, waiting) in zip(
            steps, product.map_at_each_start(len(steps)), strict=True
        ):
            # The search will visit the present branch, and the other side of each choice made in this gap.
            decisions = [j for j in step.gamma if j >= -example.n]
            depths = [depth for depth, j in enumerate(decisions, 1) if j > 0]
            to_visit = []
            if step.number == 0 or not (step.note or step.closing):
                in_gap = range(step.entry_level if step.number else 1, len(step.nu))
                to_visit = [len(decisions), *(depths[level - 1] for level in in_gap if step.nu[level] == 1)]
            sizes = [2 ** (example.n - depth) for depth in to_visit]
            assert (here, waiting) == (min(sum(sizes[:1]), unsettled), max(0, unsettled - sum(sizes)))


def test_the_screen_links_each_note_with_its_branch_and_shows_what_is_set_aside_as_0():
    for example, _, product, steps in search_cases(
        [{"tests": "reach"}, {"find": "feasible"}], 15, staged=True
    ):
        for step in steps:
            zeros = [j for j in example.variables if -j in step.gamma or -example.n - j in step.gamma]
            assert product.shown_as_zero(step.number) == zeros
            if step.note:
                kind, value = step.note
                branch = [j for j in step.gamma if j >= -example.n] + (
                    [value] if kind in ("add", "out") else []
                )
                assert product.branches_of_the_notes(step.number)[step.head] == branch


def notes_as_solution(step, ones):
    """Say whether the step writes a sol for this combination."""
    if step.note or step.closing:
        return False
    reached = [step.ones] if step.is_new and step.iteration == 0 else []
    if step.move == "IBL":
        counts = range(max(len(step.ever.forced), 1), len(step.added) + 1)
        reached += [sorted([*step.ones, *step.added[:count]]) for count in counts]
    return ones in reached


def fate_under_staging(example, steps, ones):
    """Return the step that settles a combination for good, and how. A stage that runs again starts afresh."""
    fate, is_waiting = None, False
    for step in steps:
        if step.note and step.head == 0:
            if step.number == 0 or step.stage != steps[step.number - 1].stage:
                at_start_of_stage = fate, is_waiting
            fate, is_waiting = at_start_of_stage
        if fate or not lies_in([j for j in step.gamma if j >= -example.n], ones):
            continue
        if step.ones == ones and (step.scored or step.move in ("3a1", "3a2")):
            fate = step.number, "recorded" if step.scored else "dropped"
            continue
        if notes_as_solution(step, ones):
            changes = [
                new - old for new, old in zip(example.slacks(ones), example.slacks(step.ones), strict=True)
            ]
            y, ybar = (
                [slack + c for slack, c in zip(one, changes, strict=True)] for one in (step.y, step.ybar)
            )
            is_waiting = is_waiting or min(y) >= 0 > min(ybar)
        if is_waiting or step.closing or step.move not in ("IBL", "CDBL"):
            continue
        ways = []
        for finding in step.ever.findings:
            ways += ["forced" for j in finding.forced if j not in ones]
            ways += ["excluded" for j in finding.excluded if j in ones]
        if ways := ways + ["closed"] * (step.move == "CDBL"):
            fate = step.number, ways[0]
    return fate or (steps[-1].number, "end")


def test_why_names_the_step_that_settles_a_combination_for_good():
    bounded = search_cases(BOUNDED_OPTION_SETS[2:], 6, variables=(3, 4))
    staged = search_cases(STAGED_OPTION_SETS[2:4], 12, staged=True, variables=(3, 4))
    for example, options, product, steps in [*bounded, *staged]:
        for ones in example.combinations():
            assert product.fate_of(ones) == fate_under_staging(example, steps, ones), (
                example.text,
                options,
                ones,
            )


def test_a_fresh_search_is_counted_only_up_to_a_limit(monkeypatch):
    example = example_from([3, 5, 6], [([-2, -4, -5], -6, 1)], stages=(0,))
    count = len(list(recalculate_bg(example, {})))
    monkeypatch.setattr("balasviz.methods.enumeration.sbg.run.MOST_RESTART_STEPS", count)
    assert Product(example).quiz(0).fact("restarts") == str(count)
    monkeypatch.setattr("balasviz.methods.enumeration.sbg.run.MOST_RESTART_STEPS", count - 1)
    with pytest.raises(balasviz.InputError):
        Product(example).quiz(0).fact("restarts")


def test_the_options_dialog_shows_the_trial_bounds_that_are_in_use():
    assert Product(example_from([2, 3], [([-1, -1], -1)]), bounds="4,1").options_in_effect()["bounds"] == [
        1,
        4,
    ]
    assert (
        Product(example_from([2, 3], [([-1, -1], -1, 1)], stages=(0, 1))).options_in_effect()["bounds"]
        is None
    )


def test_adding_a_stage_keeps_the_choices_that_the_student_has_made_so_far():
    example = example_from([1, 1, 1], [([-1, -1, -1], -3, 1)], stages=(1, 3))
    run = run_of(example.problem, "--tests reach").with_choice(1, 3).with_choice(2, 2)
    steps = list(run.steps())
    for number, chosen in (1, [(3,), (1,)]), (2, [(3,), (2,)]):
        longer = run.with_stage(steps[number].state, 2)
        assert [step.added for step in list(longer.steps())[1:3]] == chosen
