"""No answer is returned before the checker has accepted its proof."""

import numpy as np
import pytest
from census_items import Here
from sage.misc.unknown import Unknown
from sage.topology import simplicial_complex_catalog as catalogue

import sage_spherecog as cog
from sage_spherecog._checker.witness import NotChecked
from sage_spherecog._cli.main import main
from sage_spherecog._search.evidence import MANIFOLD, Evidence
from sage_spherecog._search.steps import collapse, shelling
from sage_spherecog._search.vertex_links import VertexLinks

POINCARE = catalogue.PoincareHomologyThreeSphere()
PUNCTURED = sorted(map(sorted, POINCARE.facets()))[1:]


def any_order(self, work, seed):
    order = self.subject.name_facets(np.arange(self.subject.size))
    return Evidence(True, {"rule": "shelling", "order": order})


@pytest.fixture
def faults(monkeypatch):
    monkeypatch.setattr(shelling.Shelling, "attempt", any_order)
    monkeypatch.setattr(VertexLinks, "advance", lambda *_, **__: MANIFOLD)
    no_free_face = Evidence(False, {"rule": "no_free_face"})
    monkeypatch.setattr(collapse.FirstCollapse, "attempt", lambda *_: no_free_face)


@pytest.mark.parametrize(
    ("question", "K", "wrong"),
    [
        (cog.is_pl_sphere, POINCARE, True),
        (cog.is_pl_ball, PUNCTURED, True),
        (cog.is_combinatorial_manifold, catalogue.Torus().suspension(), True),
        (cog.is_collapsible, catalogue.RudinBall(), False),
    ],
)
def test_a_fault_in_a_step_raises_instead_of_answering(faults, question, K, wrong):
    assert question(K, check=False) is wrong
    with pytest.raises(RuntimeError, match=r"checker refuses.*please report it.*seed=7"):
        question(K, seed=7)


def test_a_census_records_the_fault_as_an_error(faults):
    (record,) = cog.recognize_all([POINCARE], executor=Here())
    assert record["answer"] == "error" and "please report it" in record["error"]
    (record,) = cog.recognize_all([POINCARE], executor=Here(), check=False)
    assert record["answer"] == "yes"


def test_the_command_reports_the_fault(faults, tmp_path, capsys):
    cog.write_complex(POINCARE, path := str(tmp_path / "poincare.txt"))
    assert main(["check", path]) == 2 and "please report it" in capsys.readouterr().err
    assert main(["check", path, "--no-check"]) == 0


def test_a_proof_that_cannot_be_checked_is_no_answer(monkeypatch):
    def give_up(*_, **__):
        raise NotChecked("GAP has run out of memory")

    monkeypatch.setattr(cog.Certificate, "_check", give_up)
    answer, why = cog.is_pl_sphere(catalogue.Sphere(3), certificate=True)
    assert answer is Unknown and "GAP has run out of memory" in repr(why)
    assert cog.is_pl_sphere(catalogue.Sphere(3), check=False) is True
