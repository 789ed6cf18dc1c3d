"""Work that cannot fit is refused, and the search goes on without it."""

import resource
from itertools import combinations

import psutil
import pytest
from proving import proved
from sage.misc.unknown import Unknown

import sage_spherecog
from sage_spherecog import PackedComplex, TooLargeError, examples, is_pl_sphere
from sage_spherecog._complexes.faces import least_incidences
from sage_spherecog._runtime import free_memory
from sage_spherecog._runtime.limits import require_index
from sage_spherecog._search import face_sweep


@pytest.fixture
def limit():
    yield sage_spherecog.set_memory_limit
    sage_spherecog.set_memory_limit(None)


def test_the_faces_of_a_huge_simplex_are_refused():
    """Their tables have 201 · 2²⁰⁰ entries of 4 bytes."""
    with pytest.raises(TooLargeError, match=r"dimension 200 .* 10\^63 bytes, and the limit is"):
        PackedComplex([range(201)]).f_vector()


def test_an_index_that_would_overflow_is_refused():
    with pytest.raises(TooLargeError, match=r"2,147,483,648 facets.*2,147,483,647"):
        require_index(2**31, "facets")


@pytest.mark.parametrize(("n", "width"), [(9, 9), (12, 8), (12, 11)])
def test_the_estimate_is_exact_for_a_skeleton_of_a_simplex(n, width):
    skeleton = PackedComplex(list(combinations(range(n), width)))
    counts = skeleton.f_vector()
    assert least_incidences(counts[-1], width) == sum(k * f for k, f in enumerate(counts))


def test_a_step_that_does_not_fit_is_skipped(limit, monkeypatch):
    # On so few vertices, Morse theory would otherwise do without the faces.
    monkeypatch.setattr(face_sweep, "_LEAST_DIMENSION", 15)
    K = list(combinations(range(16), 15))
    limit(100_000)
    answer, why = is_pl_sphere(K, algorithm="morse", certificate=True)
    assert answer is Unknown
    assert "the limit is 100.0 kB" in why.report()["skipped"][0]
    assert is_pl_sphere(K, algorithm=["morse", "bistellar"]) is True
    limit(None)
    assert is_pl_sphere(K, algorithm="morse") is True


def test_the_200_sphere_is_still_a_sphere():
    assert proved(is_pl_sphere, list(combinations(range(202), 201))) is True


def test_a_complex_beyond_the_limit_is_unknown(limit):
    K = examples.random_sphere(3, 500, seed=0, packed=True)
    limit(1000)
    answer, why = is_pl_sphere(K, certificate=True)
    assert answer is Unknown
    assert why.report()["skipped"]


@pytest.mark.parametrize(("value", "error"), [(0, ValueError), ("1 GB", TypeError)])
def test_bad_limit(limit, value, error):
    with pytest.raises(error, match="memory limit"):
        limit(value)


@pytest.mark.parametrize(
    ("kind", "used"), [(resource.RLIMIT_AS, "vms"), (resource.RLIMIT_DATA, "data")]
)
def test_ulimit_counts(kind, used):
    before = resource.getrlimit(kind)
    resource.setrlimit(kind, (getattr(psutil.Process().memory_info(), used) + 10**9, before[1]))
    try:
        assert 0.5 * 10**9 < sage_spherecog.memory_limit() < 10**9
    finally:
        resource.setrlimit(kind, before)


V1 = "cgroup cgroup rw,memory", "4:memory", "memory.limit_in_bytes", "total_rss", 2**63 - 4096
V2 = "cgroup2 cgroup2 rw", "0:", "memory.max", "anon", "max"


@pytest.mark.parametrize(("system", "entry", "file", "statistic", "unlimited"), [V1, V2])
@pytest.mark.parametrize(
    ("root", "limited"),
    [("/", "slurm/job"), ("/", "slurm/job/step"), ("/", "."), ("/slurm/job", ".")],
)
def test_control_groups_count(
    tmp_path, monkeypatch, system, entry, file, statistic, unlimited, root, limited
):
    mount = tmp_path / "mount"
    for name in (".", "slurm", "slurm/job", "slurm/job/step", "step"):
        (mount / name).mkdir(exist_ok=True)
        (mount / name / file).write_text(f"{3000 if name == limited else unlimited}\n")
        (mount / name / "memory.stat").write_text(f"file 1500\n{statistic} 1000\n")
    (tmp_path / "cgroup").write_text(f"2:cpu:/elsewhere\n{entry}:/slurm/job/step\n")
    (tmp_path / "mountinfo").write_text(f"36 32 0:33 {root} {mount} rw shared:9 - {system}\n")
    monkeypatch.setattr(free_memory, "_PROCESS", tmp_path)
    assert sage_spherecog.memory_limit() == 0.8 * (3000 - 1000)
