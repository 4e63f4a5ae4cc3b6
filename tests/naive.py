"""A slow, plain and exact second opinion. It shares no code with the compiled kernels."""

import csv
import itertools
import math
from fractions import Fraction
from functools import cache, lru_cache
from pathlib import Path

import numpy as np

from mmrl import Link, Mode, Project, Task


def paper_table(name):
    with open(Path(__file__).parent / "data" / name, encoding="utf-8") as file:
        return list(csv.DictReader(file))


def paper_front(name="exact_front.csv"):
    rows = paper_table(name)
    return list(rows[0]), np.array([[float(cell) for cell in row.values()] for row in rows])


def tiny_project(seed, tasks=4, longest=3):
    """Every awkward thing at once: all link types, lags, milestones, fractions, unequal modes."""
    rng = np.random.default_rng(seed)

    def mode():
        days, crew, cost = rng.integers(0, [longest + 1, 5, 30]).tolist()
        return Mode(days, crew=crew / 2, cost=cost / 10)

    ids = [f"t{k}" for k in range(tasks)]
    links = [
        Link(a, b, str(rng.choice(["FS", "FS", "SS", "FF", "SF"])), rng.choice([0, 0, 0, -2, 1, 2]))
        for a, b in itertools.combinations(ids, 2)
        if rng.random() < 1.6 / tasks
    ]
    made = [
        Task(ids[k], [mode() for _ in range(rng.integers(1, 4))]) for k in rng.permutation(tasks)
    ]
    return Project(made, links, nonrenewable="cost")


def with_windows(project, seed, share=0.35):
    """Give some tasks a `not_before`, a `due` or both, near their early times."""
    rng, tasks = np.random.default_rng([seed, 1]), []
    picked = {task.id: task.modes[0] for task in project.tasks}
    for task, early in zip(project.tasks, early_starts(project, picked).values(), strict=True):
        start = max(early + int(rng.integers(-1, 3)), 0)
        finish = max(start, early) + picked[task.id].duration + int(rng.integers(0, 4))
        window = (day if rng.random() < share else None for day in (start, finish))
        tasks.append(Task(task.id, task.modes, (), "", *window))
    return project.replace(tasks=tasks)


def chosen(project, modes):
    return {task.id: task.modes[modes[task.id] - 1] for task in project.tasks}


def slack(link, picked, starts):
    before = starts[link.predecessor] + (link.kind[0] == "F") * picked[link.predecessor].duration
    after = starts[link.successor] + (link.kind[1] == "F") * picked[link.successor].duration
    return after - before - link.lag


def duration(picked, starts):
    return max(starts[id] + mode.duration for id, mode in picked.items())


def early_starts(project, picked):
    starts = {id: project.task(id).not_before or 0 for id in picked}
    while broken := [link for link in project.links if slack(link, picked, starts) < 0]:
        starts[broken[0].successor] -= slack(broken[0], picked, starts)
    return starts


@cache
def exact(amount):
    return Fraction(str(amount))


def profile(project, picked, starts, resource):
    days = [Fraction(0)] * duration(picked, starts)
    for id, mode in picked.items():
        amount, spent = exact(mode.amounts[resource]), resource in project.nonrenewable
        daily = amount / mode.duration if spent and mode.duration else amount
        for day in range(starts[id], starts[id] + mode.duration):
            days[day] += daily
        if spent and mode.duration == 0 and days:
            days[min(starts[id], len(days) - 1)] += amount
    return days


def value(project, picked, starts, name):
    kind, _, resource = name.partition(":")
    if kind == "duration":
        return duration(picked, starts)
    if kind == "total":
        return sum(exact(mode.amounts[resource]) for mode in picked.values())
    return measure(kind, tuple(profile(project, picked, starts, resource)))


@lru_cache(100_000)  # Many schedules share a profile.
def measure(kind, days):
    if kind == "peak" or not days:
        return max(days, default=0)
    mean = sum(days) / len(days)
    if kind == "squares":
        return sum(used**2 for used in days)
    if kind == "deviation":
        return sum(abs(used - mean) for used in days)
    if kind == "changes":
        return sum(abs(b - a) for a, b in itertools.pairwise([0, *days, 0]))
    if kind == "idle":
        return sum(min(max(days[: k + 1]), max(days[k:])) - days[k] for k in range(len(days)))
    center = math.floor(mean) if kind == "floored-variance" else mean
    return sum((used - center) ** 2 for used in days) / len(days)


def too_soon(project, starts):
    return any(starts[task.id] < (task.not_before or 0) for task in project.tasks)


def overdue(project, picked, starts):
    dues = {task.id: task.due for task in project.tasks if task.due is not None}
    return any(starts[id] + picked[id].duration > due for id, due in dues.items())


def padded(project, picked, starts):
    """Whether some idle day could be cut out without breaking a link or a `not_before`."""
    for day in range(duration(picked, starts)):
        if not any(starts[id] <= day < starts[id] + m.duration for id, m in picked.items()):
            cut = {id: start - (start > day) for id, start in starts.items()}
            linked = all(slack(link, picked, cut) >= 0 for link in project.links)
            if linked and not too_soon(project, cut):
                return True
    return False


def fault(project, picked, starts, deadline=None, limits=None):
    """Return the first rule that a schedule breaks, or None."""
    limits = project.limits if limits is None else limits
    if min(starts.values()) < 0 or any(slack(link, picked, starts) < 0 for link in project.links):
        return "link"
    if too_soon(project, starts) or overdue(project, picked, starts):
        return "window"
    if deadline is None and not limits:
        shortest = duration(picked, early_starts(project, picked))
        return None if duration(picked, starts) == shortest else "longer than its critical path"
    if deadline is not None and duration(picked, starts) > deadline:
        return "deadline"
    if padded(project, picked, starts):
        return "idle day"
    for name, most in limits.items():
        kind = "peak" if name in project.renewable else "total"
        if value(project, picked, starts, f"{kind}:{name}") > exact(most):
            return f"limit on {name}"
    return None


def nondominated(points):
    front = []
    for point in sorted(set(points)):
        if not any(all(a <= b for a, b in zip(other, point, strict=True)) for other in front):
            front.append(point)
    return front


def linked_starts(project, picked, horizon):
    """Return every choice of starts that keeps the links. It is built one task at a time."""
    found, placed = [{}], set()
    for id, mode in picked.items():
        placed.add(id)
        links = [k for k in project.links if {k.predecessor, k.successor} <= placed]
        tried = (s | {id: day} for s in found for day in range(horizon - mode.duration + 1))
        found = [s for s in tried if all(slack(link, picked, s) >= 0 for link in links)]
    return found


def brute_force(project, objectives, deadline=None, limits=None):
    """Return the exact front, by trying every start up to a horizon that is surely enough."""
    points = []
    for modes in itertools.product(*(task.modes for task in project.tasks)):
        picked = dict(zip(project.ids, modes, strict=True))
        horizon = sum(m.duration for m in modes) + sum(max(k.lag, 0) for k in project.links)
        horizon += max(task.not_before or 0 for task in project.tasks)
        horizon = horizon if deadline is None else min(horizon, deadline)
        if deadline is None and not limits:
            horizon = duration(picked, early_starts(project, picked))
        for starts in linked_starts(project, picked, horizon):
            if not fault(project, picked, starts, deadline, limits):
                points.append(tuple(value(project, picked, starts, name) for name in objectives))
    return np.array(nondominated(points), dtype=float)


def check_front(front, deadline=None, limits=None):
    """Assert that every schedule is feasible and rightly valued, and none dominates another."""
    project, points = front.project, []
    for schedule in front:
        picked, starts = chosen(project, schedule.modes), schedule.starts
        assert fault(project, picked, starts, deadline, limits) is None
        points.append(tuple(value(project, picked, starts, name) for name in front.objectives))
    np.testing.assert_allclose(front.values, np.array(points, dtype=float), rtol=1e-10, atol=1e-14)
    assert nondominated(points) == points
