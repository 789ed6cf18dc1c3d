"""Use each layer of the installed package once: kernels, GAP, the checker and the commands."""

import subprocess
import sysconfig
import tempfile
from pathlib import Path

import sage_spherecog


def main() -> None:
    from sage.topology import simplicial_complex_catalog as catalogue

    assert Path(sage_spherecog.__file__).is_relative_to(sysconfig.get_path("platlib"))
    sphere, poincare = catalogue.BarnetteSphere(), catalogue.PoincareHomologyThreeSphere()
    for K, algorithm, expected in [
        (sphere, None, True),
        (sphere, "fundamental_group", True),
        (poincare, None, False),
        (catalogue.RealProjectiveSpace(3), "homology", False),
    ]:
        answer, certificate = K.is_pl_sphere(certificate=True, algorithm=algorithm)
        assert answer is expected, certificate
        assert certificate.verify(K)
    assert poincare.morse_homology() == poincare.homology()
    plane = catalogue.RealProjectivePlane()
    [(group, loop)] = plane.morse_homology(1, generators=True)
    assert str(group) == str(plane.morse_homology(1)) == "C2" and loop.is_cycle()
    assert poincare.morse_fundamental_group().gap().Size() == 120

    command = Path(sysconfig.get_path("scripts"), "spherecog")
    with tempfile.TemporaryDirectory() as folder:
        source, results = Path(folder, "sphere.txt"), Path(folder, "results.jsonl")
        sage_spherecog.write_complex(sphere, source)
        subprocess.run([command, "check", source], check=True)
        subprocess.run(
            [command, "census", source, "--output", results, "--certificates"], check=True
        )
        subprocess.run([command, "verify", results], check=True)


if __name__ == "__main__":
    main()
