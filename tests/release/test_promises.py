"""Programs written against a release keep working, and what it saved still opens."""

import json
from pathlib import Path

import pytest

import mmrl
from mmrl import Calendar, Link, Mode, Project, Task
from mmrl.cli.options import parser
from tests.release.interface import find, parameters

FIRST, SECOND = Path(__file__).parent / "f5fe5fc", Path(__file__).parent / "1.1.0"
NAMES = [
    pytest.param(name, released, id=f"{folder.name}-{name}")
    for folder in (FIRST, SECOND)
    for name, released in json.loads((folder / "interface.json").read_text("utf-8")).items()
]

pytestmark = pytest.mark.filterwarnings("error::mmrl.ReadWarning")


@pytest.mark.parametrize(("name", "released"), NAMES)
def test_a_released_name_takes_the_same_arguments(name, released):
    found = find(name)
    if released is None:
        return
    now = parameters(found)
    by_place = [parameter for parameter in released if parameter[1].startswith("POSITIONAL")]
    assert now[: len(by_place)] == by_place
    assert [parameter for parameter in released if parameter not in now] == []
    added = [parameter for parameter in now if parameter not in released]
    assert [name for name, kind, default in added if default is None and "VAR" not in kind] == []


READING = (
    "--sheet S --column A=task --renewable R --nonrenewable N --encoding gbk --decimal , "
    "--project P --unit hour --hours-per-day 7.5 --days-per-week 6 --start 2027-03-01"
)
SEARCHING = (
    "--deadline 9 --limit crew=2 --no-limits --seed 1 --iterations 2 --time-limit 0.5 "
    "--out a.csv --plot a.png"
)
COMMANDS = [
    "template f",
    f"cpm f {READING}",
    f"solve f {READING} {SEARCHING} --objective duration --algorithm exact --schedule 0",
    f"level f {READING} {SEARCHING} --measure peak --weight crew=2",
    "sheets f --seed 1 --out folder --topics passes,fronts --encoding gbk",
]


@pytest.mark.parametrize("line", COMMANDS)
def test_the_released_flags(line):
    options = vars(parser().parse_args(line.split()))
    flags = [word[2:].replace("-", "_") for word in line.split() if word.startswith("--")]
    assert "f" in options.values() and [flag for flag in flags if not options[flag]] == []


@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx"])
def test_a_saved_table(suffix):
    """Its resources have names that now mean something else, and a task alone exceeds a limit."""
    names = ["crew", "owner", "Resource Names", "pre", "durasi", "custo", "Días corridos"]
    names += ["materials", "parent", "NT", "CT", "NC", "CC", "cost", "float"]
    labels = [("1", "Dig"), ("2", "=挖土 "), ("FS2", ""), ("Total", "Sum up")]
    tasks = []
    for k, (id, name) in enumerate(labels):
        amounts = dict.fromkeys(names, 1 + k) | {"crew": 5, "steps": k + 1.1, "Sand": 1.125}
        modes = [Mode(3 + k, amounts), *([Mode(2, crew=6)] if id == "1" else [])]
        tasks.append(Task(id, modes, name=name))
    links = [Link("1", "2", "SS", 2), Link("2", "FS2"), Link("FS2", "Total", "FF", -1)]
    project = mmrl.read(FIRST / f"table.{suffix}")
    assert project == Project(tasks, links, nonrenewable="Sand", limits={"crew": 4, "Sand": 9})
    assert project.name == "Saved plan"


@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx"])
def test_a_saved_template(suffix):
    project = mmrl.read(FIRST / f"template.{suffix}")
    early = mmrl.critical_path(project).early
    assert [len(task.modes) for task in project.tasks] == [2, 1, 2, 2, 2, 1]
    assert (early.duration, early.value("peak:crew"), early.value("total:cost")) == (14, 6, 3350)


@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx"])
def test_a_saved_table_with_a_calendar_and_windows(suffix):
    """One window is in dates and one in hours, and two resources have the same names as they."""
    amounts = {"crew": 2, "not before": 1, "due": 3}
    tasks = [
        Task("A", [Mode(9, amounts), Mode(6, crew=4)], not_before=14),
        Task("B", Mode(4, amounts), after="A", due=31),
    ]
    calendar = Calendar("2027-03-01", "Mon Tue Wed Thu Sat", ["2027-03-02"], hours_per_day=7)
    expected = Project(tasks, limits={"crew": 4}, unit="hour", calendar=calendar)
    assert mmrl.read(SECOND / f"table.{suffix}") == expected


def test_a_saved_resource_may_be_called_like_a_window(tmp_path):
    (tmp_path / "plan.csv").write_text("task,predecessors,mode,duration,not before\nA,,1,3,2\n")
    assert mmrl.read(tmp_path / "plan.csv") == Project([Task("A", Mode(3, {"not before": 2}))])


def test_a_column_added_to_a_saved_table_is_still_judged_by_its_title(tmp_path):
    header = "task,predecessors,mode,duration,crew,priority,Start,Cost,Float (total)"
    (tmp_path / "plan.csv").write_text(f"{header}\nA,,1,3,2,1,0,5,0\n")
    project = mmrl.read(tmp_path / "plan.csv")
    assert (project.renewable, project.nonrenewable) == (("crew",), ("Cost",))


def test_a_saved_front_gets_the_unit_that_its_notes_told_of(tmp_path):
    front = mmrl.load(FIRST / "front_in_weeks.json")
    assert (front.project.unit, front[0].duration) == ("week", 3)
    mmrl.write(front, tmp_path / "again.json")
    assert json.loads((tmp_path / "again.json").read_text("utf-8"))["version"] == 2
    assert mmrl.load(tmp_path / "again.json") == front


def test_a_saved_front_with_a_calendar_and_windows():
    front = mmrl.load(SECOND / "front.json")
    assert front.project == mmrl.read(SECOND / "table.csv")
    assert (front.objectives, front.exact) == (("duration", "squares:crew"), True)
    assert front.values.tolist() == [[24, 112], [27, 52]]


def test_a_saved_file_for_microsoft_project():
    """It holds the first schedule of that front."""
    schedule = mmrl.load(SECOND / "front.json")[0]
    early = mmrl.critical_path(mmrl.read(SECOND / "plan.xml")).early
    assert (early.dates, early.durations) == (schedule.dates, schedule.durations)
