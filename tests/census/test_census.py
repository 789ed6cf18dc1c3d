"""recognize_all: what it takes, what it gives, and where it runs."""

import multiprocessing
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, ThreadPoolExecutor
from itertools import islice
from types import SimpleNamespace

import numpy as np
import psutil
import pytest
from census_items import (
    TETRAHEDRON,
    TORUS,
    Here,
    assert_all_right,
    assert_cancelling_stops_the_work,
    known,
    read_records,
    recognize_or_die,
    recognize_or_hang,
    wait_until,
)
from sage.misc.randstate import set_random_seed
from sage.topology import delta_complex
from sage.topology import simplicial_complex_catalog as catalogue

from sage_spherecog import (
    PackedComplex,
    is_pl_sphere,
    recognize_all,
    set_memory_limit,
    write_complex,
)
from sage_spherecog._census import dispatch, executors, run


def census(items, **options):
    return list(recognize_all(items, executor=Here(), **options))


def test_every_kind_of_item_gets_its_answer_and_a_proof(tmp_path):
    class Unpicklable:
        def __init__(self, number):
            self.number = number

        def __repr__(self):
            return f"vertex {self.number}"

    write_complex(TORUS, tmp_path / "torus.txt")
    odd = [Unpicklable(0), (1, 2), frozenset("ab"), "c"]
    cases = [
        (catalogue.BarnetteSphere(), "yes"),
        (np.array(TORUS), "no"),
        (PackedComplex(TETRAHEDRON), "yes"),
        ([[odd[v] for v in face] for face in TETRAHEDRON], "yes"),
        (((1, 2), (2, 3)), "no"),
        ([[]], "yes"),
        (tmp_path / "torus.txt", "no"),
        (delta_complex.delta_complexes.Sphere(3), "yes"),
        (delta_complex.delta_complexes.KleinBottle(), "no"),
    ]
    records = list(recognize_all((K for K, _ in cases), certificate=True, ncpus=1))
    assert [record["answer"] for record in records] == [answer for _, answer in cases]
    assert [records[0]["name"], records[6]["name"]] == ["0", str(tmp_path / "torus.txt")]
    for record, (K, _) in zip(records, cases, strict=True):
        assert record["certificate"].verify(K)


def test_signatures_and_bad_items():
    items = ["bkaagj\n", "not one", ("lens", "bkaajj"), [1, 2, 3], None, "bkaahh"]
    records = census(items, dimension=3)
    assert [(record["name"], record["answer"]) for record in records] == [
        ("bkaagj", "yes"),
        ("not one", "error"),
        ("lens", "no"),
        ("3", "error"),
        ("4", "error"),
        ("bkaahh", "no"),
    ]
    assert "not an isomorphism signature" in records[1]["error"]


def test_the_recorded_seed_gives_the_same_certificate():
    K = catalogue.BarnetteSphere()
    (record,) = census({"Barnette": K}, certificate=True, algorithm="morse")
    _, why = is_pl_sphere(K, certificate=True, algorithm="morse", seed=record["seed"])
    assert why.to_json() == record["certificate"].to_json()


def test_without_a_seed_sage_chooses_it():
    def seed_after(state):
        set_random_seed(state)
        return census([TORUS])[0]["seed"]

    assert seed_after(1) == seed_after(1) != seed_after(2)


def test_the_file_is_the_same_for_any_workers(tmp_path):
    def result(name, **options):
        path = tmp_path / name
        assert_all_right(
            list(recognize_all(known(90), output=path, seed=5, certificate=True, **options)), 90
        )
        return path.read_bytes()

    expected = result("here", executor=Here())
    assert result("one", ncpus=1) == expected
    assert result("two", ncpus=2) == expected
    with ThreadPoolExecutor(2) as threads:
        assert result("threads", executor=threads) == expected
    with ProcessPoolExecutor(3, multiprocessing.get_context("fork")) as processes:
        assert result("processes", executor=processes) == expected


def test_workers_obey_the_memory_limit():
    K = PackedComplex(np.column_stack([np.arange(10**4), np.roll(np.arange(10**4), 1)]))
    set_memory_limit(1000)
    try:
        (record,) = recognize_all([K], ncpus=1)
    finally:
        set_memory_limit(None)
    assert "limit" in record["error"]


def test_input_is_streamed():
    taken = []

    def endless():
        for item in known(10**12):
            taken.append(item)
            yield item

    records = recognize_all(endless(), ncpus=2)
    assert not taken
    assert_all_right(list(islice(records, 3)), 3)
    records.close()
    assert len(taken) < 10_000


def test_batches_grow_and_shrink_with_the_cost(monkeypatch):
    clock = [0.0]

    def cost(seconds):
        clock[0] += seconds
        return seconds

    monkeypatch.setattr(executors.time, "monotonic", lambda: clock[0])
    costs = [0.002] * 1000 + [3.0] * 20
    here, harvests = Here(), []
    dispatcher = dispatch.Dispatcher(
        map(dispatch.Task, costs),
        cost,
        executors.Workers(here, 2),
        finished=lambda tasks: harvests.append([task.result for task in tasks]),
        give_up=None,
    )
    assert [task.result for task in dispatcher.in_order()] == costs
    assert sum(0.002 in harvest for harvest in harvests) < 15
    assert max(harvest.count(3.0) for harvest in harvests) == 1


def test_an_error_in_the_items_comes_after_the_records_before_it(tmp_path):
    def items():
        yield from known(5)
        raise KeyError("the user's own")

    with pytest.raises(KeyError, match="own"):
        list(recognize_all(items(), output=tmp_path / "out", ncpus=2))
    assert len(read_records(tmp_path / "out")) == 5


def test_a_dead_worker_costs_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(run, "recognize", recognize_or_die)
    (once := tmp_path / "once").touch()
    items = list(known(40))
    items.insert(30, (str(once), TETRAHEDRON))
    records = list(recognize_all(items, ncpus=1, output=tmp_path / "out"))
    assert records == read_records(tmp_path / "out")
    assert not once.exists()
    assert records.pop(30)["answer"] == "yes"
    assert_all_right(records, 40)


def test_only_the_item_that_kills_workers_is_given_up(monkeypatch):
    monkeypatch.setattr(run, "recognize", recognize_or_die)
    monkeypatch.setattr(dispatch, "_MOST_DEATHS", 2)
    records = list(recognize_all([*known(20), ("fatal", TORUS)], ncpus=1))
    assert "signal 9" in records.pop()["error"]
    assert_all_right(records, 20)


def test_a_broken_executor_is_reported_and_the_run_resumes(tmp_path, monkeypatch):
    monkeypatch.setattr(run, "recognize", recognize_or_die)
    (once := tmp_path / "once").touch()
    items = [*known(20), (str(once), TETRAHEDRON)]
    with (
        ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as processes,
        pytest.raises(BrokenExecutor, match="resumes"),
    ):
        # An executor of an unknown kind runs the items itself, and so can be broken by one.
        unknown = SimpleNamespace(submit=processes.submit)
        list(recognize_all(items, executor=unknown, output=tmp_path / "out"))
    census(items, output=tmp_path / "out")
    assert_all_right(read_records(tmp_path / "out")[:-1], 20)


def test_closing_a_census_ends_its_workers(tmp_path, monkeypatch):
    monkeypatch.setattr(run, "recognize", recognize_or_hang)
    note = tmp_path / "pid"
    records = recognize_all([TORUS, (str(note), TORUS)], ncpus=2)
    assert next(records)["answer"] == "no"
    wait_until(note.exists)
    records.close()
    assert not psutil.pid_exists(int(note.read_text()))


@pytest.mark.parametrize(
    ("options", "error", "cause"),
    [
        ({"effort": -1}, ValueError, "effort"),
        ({"algorithm": "guess"}, ValueError, "unknown algorithm"),
        ({"ncpus": 0}, ValueError, "ncpus"),
        ({"executor": 4}, TypeError, "ncpus"),
        ({"dimension": "4"}, TypeError, "dimension"),
        ({"certificate": "out.json"}, TypeError, "certificate"),
        ({"output": 1}, TypeError, "path"),
    ],
)
def test_bad_options_are_refused_at_once(options, error, cause):
    with pytest.raises(error, match=cause):
        recognize_all([TORUS], **options)


def test_cancelling_stops_the_work_of_a_process_pool(tmp_path, monkeypatch):
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
        assert_cancelling_stops_the_work(pool, tmp_path / "pid", monkeypatch)
