"""A search by hand: its rulings are brute force's, and what it saves opens and marks as it stood."""

import random
import re

import pytest
from helpers import ROOT, random_problem
from screens import app_with, synchronous, using
from students import Line, Paper, work_by_free_choice

from balasviz.explain import cells
from balasviz.formats.examples import example_text
from balasviz.formats.load import from_text, open_source
from balasviz.formats.writers import write_text
from balasviz.homework.hand import tree
from balasviz.homework.hand.desk import Desk
from balasviz.homework.marking import mark_file
from balasviz.methods import CATALOGUE
from balasviz.problem.errors import InputError

# The tests count lines, so the example's story is replaced by a comment of one line.
FIRST = "# first\n" + re.sub(r"(?m)^#.*\n", "", example_text("first")).lstrip()
SOLVES_FIRST = ["1", "2", "s", "r", "1", "4", "n", "i"]
WITH_A_MAP = (120, 36)  # At this size, the map has a cell for each combination.


def desk_for(text, relaxation=False):
    return Desk(CATALOGUE, from_text(text), relaxation)


def by_hand(problem="first", **settings):
    source = from_text(problem) if " " in str(problem) else open_source(problem)
    return app_with(lambda app: app.search_by_hand(Desk(CATALOGUE, source)), **settings)


def places_on_the_map(app, ones):
    """Return the places on the screen that belong to this combination's cell of the map."""
    box, page = app.screen.board.canvas.pages["map"]
    inside = [(x, y) for y in range(box.height - 2) for x in range(box.width - 2)]
    return [(box.x + 1 + x, box.y + 1 + y) for x, y in inside if page.goal_at(x, y) == ones]


def papers(count):
    for seed in range(count):
        paper = Paper(random_problem(seed, most=6, integers=False))
        yield random.Random(seed), paper, write_text(paper.model)


def standing(desk):
    made = desk.tree
    return made.numbers, made.branched_on, set(made.closed), made.scores.best


def marked(desk, folder, relaxation=False):
    (folder / "work.txt").write_text(desk.notebook.text(), encoding="utf-8")
    return mark_file(str(folder / "work.txt"), relaxation)


def test_each_claim_gets_the_verdict_of_brute_force(tmp_path):
    refused = 0
    for rng, paper, text in papers(60):
        desk, accepted = desk_for(text), []
        while still_open := desk.tree.open_nodes():
            desk.turn_to(node := rng.choice(still_open))
            reason = rng.choice(["branch", "solution", "bound", "infeasible"])
            if reason == "branch":
                if free := desk.completions.free(node):
                    desk.branch(rng.choice(free))
                continue
            line = Line({paper.names[abs(j) - 1]: int(j > 0) for j in node}, reason)
            status = paper.verdict([*accepted, line])[0]
            desk.close(reason)
            assert desk.tree.is_open(node) == (status in ("wrong", "unproved")), (text, line)
            if not desk.tree.is_open(node):
                accepted.append(line)
                continue
            refused += 1
            assert ("does not close" in desk.remark.title) == (status == "unproved")
            if desk.remark.lost is not None:
                lost = {name: int(j in desk.remark.lost) for j, name in enumerate(paper.names, 1)}
                assert lost in paper.inside(line.node, paper.solutions)
        mark = marked(desk, tmp_path)
        assert (mark.status, mark.objective) == ("right", paper.optimum())
    assert refused > 200


@pytest.mark.parametrize("relaxation", [False, True])
def test_the_hints_alone_lead_to_a_proof_that_can_be_saved_and_undone_at_any_point(tmp_path, relaxation):
    for _, paper, text in papers(25):
        desk, history = desk_for(text, relaxation), []
        while desk.node is not None:
            history.append(saved := desk.notebook.text())
            resumed = desk_for(saved, relaxation)
            assert standing(resumed) == standing(desk) and resumed.notebook.text() == saved
            assert marked(desk, tmp_path, relaxation).status == "unfinished"
            desk.hint()
            desk.hint()
            if (name := desk.remark.title.partition("branch on ")[2]) in paper.names:
                desk.branch(paper.names.index(name) + 1)
            else:
                reason = desk.remark.title.split("'")[1].split()[0]
                desk.close("infeasible" if reason == "constraint" else reason)
            assert not desk.mistakes
        assert marked(desk, tmp_path, relaxation).objective == paper.optimum()
        desk = desk_for(desk.notebook.text(), relaxation)
        for saved in reversed(history):
            desk.undo()
            assert desk.notebook.text() == saved


def test_work_from_paper_resumes_in_any_order_and_with_overlaps():
    for rng, paper, _ in papers(80):
        lines = list(work_by_free_choice(paper, rng))
        lines = lines[: rng.randrange(len(lines) + 1)] + list(work_by_free_choice(paper, rng))[:3]
        shuffled = [
            line._replace(node=dict(rng.sample(list(line.node.items()), len(line.node)))) for line in lines
        ]
        desk, n = desk_for(text := paper.file(shuffled)), len(paper.names)
        closed = [line.node for line in lines if line.reason != "branch"]
        left = [x for x in paper.points if not any(node.items() <= x.items() for node in closed)]
        in_open_nodes = sum(cells.agreeing(node, n) for node in desk.tree.open_nodes())
        assert in_open_nodes == sum(1 << paper.points.index(x) for x in left), text
        assert desk.notebook.text().startswith(text) and not desk.is_unsaved


def test_a_file_keeps_what_the_student_typed():
    typed = "work  # week 5\n1. X1 = 1, x2 = 1: solution 8  # easy\n\n# stuck here\nx1=0: bound\nx1=1 x2=0: row 2\n"
    desk = desk_for(FIRST + typed)
    assert (
        desk.remark.title == "✗ Line 11 of the file has a mistake"
        and "Line 12 has a mistake" in desk.remark.text
    )
    kept = typed.replace("\nx1=", "\n  # not accepted: x1=")
    assert desk.notebook.text() == FIRST + kept + "  # still open\n  x1=1 x2=0\n  x1=0\n"


def test_a_solution_that_does_not_close_its_node_is_no_ground_for_advice():
    desk = desk_for(FIRST)
    desk.branch(1)
    desk.close("solution", changes=(2,))
    assert desk.tree.scores.best is None and desk.remark.text.endswith(
        "record this solution in one of the new nodes."
    )


@synchronous
async def test_a_burst_of_keys_keeps_its_order_in_a_dialog():
    async with using(by_hand()) as user:
        await user.press("b")
        user.burst("down", "down", "enter")
        await user.sees("You branched on x3")


def test_a_stored_work_file_opens_whole():
    desk = Desk(CATALOGUE, open_source(ROOT / "tests" / "release" / "c624195" / "work" / "saved-by-hand.txt"))
    assert not desk.notebook.faults and desk.status() == "7 nodes, 2 open · best z = 8"


@pytest.mark.parametrize(
    "text",
    [
        ",a b,work,sign,limit\nmax,3,2,,\nall,1,1,<=,1\n",
        "max: 3a + 2b;\nc1: a + b <= 1;\nbin a, b;",
        "max 3 all + 2 row\nst\nbound: all + row <= 1\nbinary all row\nend".replace(" all", " `all`"),
        "max 3a + 2b + 0c\nst\nc = 1\na + b + c = 2\nbinary a b c",
    ],
)
def test_any_problem_can_be_saved(tmp_path, text):
    desk = desk_for(text)
    while desk.node is not None:
        if desk.completions.free(desk.node):
            desk.branch(desk.free_variables()[0])
        else:
            i, said = min(desk.constraints_to_name(), key=lambda one: int(one[1].split()[-1]))
            desk.close(*(("row", i) if said.split()[-1][0] == "-" else ("solution",)))
        assert not desk.mistakes
    assert marked(desk, tmp_path)[1:5:3] == ("right", 3)


def test_a_tree_that_is_too_large_is_refused_whole(monkeypatch):
    monkeypatch.setattr(tree, "MOST_NODES", 5)
    desk = desk_for(FIRST)
    desk.branch(1)
    desk.branch(2)
    before = desk.notebook.text()
    with pytest.raises(InputError, match="5 nodes at most"):
        desk.branch(3)
    assert desk.notebook.text() == before


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("parametric", "takes no stages"),
        ("first --seed 3", "--seed cannot be used"),
        ("first", "needs a terminal"),
    ],
)
def test_what_cannot_be_searched_is_refused(command, words, cause):
    result = command("hand", *words.split())
    assert result.exit_code == 2 and cause in result.stderr


@pytest.mark.parametrize("size", [(80, 24), (120, 36)])
def test_snapshot_of_a_lost_solution(snap_compare, size):
    assert snap_compare(by_hand(), press=["1", "i"], terminal_size=size)


LONG_NAMES = """max 16 Library + 22 Stadium + 12 Solar + 8 Parking + 11 Dormitory + 19 Laboratory + 7 Cafeteria
st
Year1: 5 Library + 7 Stadium + 4 Solar + 3 Parking + 4 Dormitory + 6 Laboratory + 2 Cafeteria <= 14
Year2: 3 Library + 6 Stadium + Solar + 2 Parking + 5 Dormitory + 4 Laboratory + 3 Cafeteria <= 11
NeedsParking: Stadium <= Parking
OneOf: Library + Laboratory <= 1
binary Library Stadium Solar Parking Dormitory Laboratory Cafeteria
"""


@synchronous
async def test_every_remark_is_shown_whole_on_a_small_screen():
    desk, longest = desk_for(LONG_NAMES), 0
    async with using(app_with(lambda app: app.search_by_hand(desk))) as user:
        for keys in (
            [],
            ["i"],
            ["w", "2", "3", "4", "5", "6", "7", "enter"],
            ["2"],
            ["n"],
            ["h"],
            ["h"],
            ["s"],
            ["1", "3", "4", "5", "6", "i"],
        ):
            await user.press(*keys)
            remark = desk.frame().caption
            said = "".join((remark.text + remark.prompt).split())
            assert said in "".join(user.screen.replace("│", " ").split())
            longest = max(longest, len(remark.text + remark.prompt))
    assert longest > 6 * 76  # So the panel had to grow.


def test_a_constraint_is_saved_with_the_keyword_that_every_release_reads():
    desk = desk_for(FIRST + "work\nx1=0 x4=0\n")
    desk.turn_to((-1, -4))
    desk.close("row", 2)
    assert "  x1=0 x4=0: row 2\n" in desk.notebook.text()


@synchronous
async def test_by_keys_to_the_end():
    async with using(by_hand(), WITH_A_MAP) as user:
        await user.press("i")
        assert "lose the feasible solution {x1, x2}" in user.screen
        assert "!" in [user.screen.split("\n")[y][x] for x, y in places_on_the_map(user.app, (1, 2))]
        await user.press("b", "1", "4", "right", "w", "2", "enter")
        remark = "Node 4 has x1 = 1 and x4 = 0. The combination {x1, x2} is feasible, and has z = 3 + 5 = 8."
        assert user.app.screen.desk.remark.text.startswith(remark)
        assert "{x1, x2} is feasible" in user.screen and "5 nodes, 2 open" in user.screen
        await user.press("u", "u", "u", "h", *SOLVES_FIRST)
        assert "Proof complete, with 1 mistake and 1 hint" in user.screen
        counts = " ".join(user.screen.split())
        assert "Your search 7" in counts and "Best completion 15" in counts and "Look-ahead 11" in counts
        await user.press("s")
        await user.sees("No node is open")


@synchronous
async def test_by_mouse_to_the_end():
    async with using(by_hand(), WITH_A_MAP) as user:

        async def click(text, across=0):
            x, y = user.find(text)
            await user.pilot.click(offset=(x + across, y))
            await user.drawn()

        await click("x1 x2 x3")
        await click("x1 = 0")
        assert "You are at node 2," in user.screen
        await user.pilot.click(offset=places_on_the_map(user.app, (1,))[0])
        await user.drawn()
        assert "You are at node 1," in user.screen
        await click("b branch")
        await click("4  x4")
        await click("next node")
        await click("w solution with")
        await click("2  x2=1")
        await click("Enter accept")
        await user.sees("Node 4 is closed")
        await click("3  5  6  4")
        await click("x1 x2 x3 x4", across=9)
        await user.sees("You branched on x4")
        await click("n no better")
        await click("3  1  2  4")
        assert "Proof complete, with 0 mistakes" in user.screen


@synchronous
async def test_a_map_with_no_cells_does_not_count_a_refused_move():
    async with using(by_hand()) as user:
        await user.press("i")
        assert "would lose a solution" in user.screen and re.search(r"\b0 ruled out", user.screen)


@synchronous
async def test_a_click_in_the_outline_shows_that_node():
    async with using(by_hand()) as user:
        await user.press(*SOLVES_FIRST)
        assert "0 start" in user.screen  # The tree is an outline.
        for text, title in ("└ x2 = 0", "Node 4 was closed"), ("├ x2 = 1", "Node 3 was closed"):
            await user.pilot.click(offset=user.find(text))
            await user.sees(title)
        assert "✗ closed: best in" in user.screen


@synchronous
async def test_saving_resuming_and_asking_first(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = tmp_path / "first.work.txt"
    async with using(by_hand()) as user:
        await user.press("1", "2", "s")
        for key in "q", "escape":
            await user.press(key)
            await user.sees("not saved. Discard it?")
            await user.press("n")
        await user.press("ctrl+s")
        await user.enter("no/such/folder.txt")
        await user.sees("cannot write the file")
        await user.enter(path.name)
        await user.until(lambda: "not saved" not in user.screen, "the mark to go")
    assert mark_file(str(path), False)[1:5:3] == ("unfinished", 8)
    async with using(by_hand(path)) as user:
        await user.press(*SOLVES_FIRST[3:])
        await user.sees("Proof complete")
        path.write_text(theirs := path.read_text() + "# from another window\n")
        await user.press("ctrl+s")
        await user.sees("has changed on disk")
        assert path.read_text() == theirs
        await user.press("y")
        await user.sees("Saved")
    assert mark_file(str(path), False).status == "right" and list(tmp_path.glob("*.t*")) == [path]


@synchronous
async def test_it_is_on_the_home_screen():
    async with using(app_with()) as user:
        await user.pilot.click(offset=user.find("Do a search yourself"))
        await user.sees("A random problem")
        await user.press("down", "enter")
        await user.sees("You choose each move")


@synchronous
async def test_ascii_and_a_large_tree():
    names = [f"`[b]é{j}`" for j in range(16)]
    text = f"min {' + '.join(names)}\nst\n{' + '.join(names)} >= 9\nbinary {' '.join(names)}"
    async with using(by_hand(text, ascii=True)) as user:
        for _ in range(40):
            await user.press("b", "enter", "left")
            assert user.screen.replace("é", "e").isascii()
        await user.press("h", "h")
        assert "81 nodes" in user.screen and "[b]é" in user.screen
