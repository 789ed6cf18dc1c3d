"""Store a sample of everything that users can keep: `python tests/release_samples.py FOLDER`.

Run this with the package of a release. It uses only public names, but for the argument parser.
"""

import argparse
import inspect
import json
import sys
from pathlib import Path

import sage_spherecog as cog
from sage.misc.persist import dumps
from sage.rings.rational import Rational
from sage.topology import simplicial_complex_catalog as catalogue
from sage_spherecog import features

MIXED = [["a", (1, 2)], [(1, 2), 3], [3, "a"], [frozenset([4])]]
FRACTIONS = [[Rational((1, 2))], [Rational((1, 3))]]


def parameters(function):
    return [
        [p.name, p.kind.name, repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def public_names():
    """Return the parameters of each public function and method, and `None` for other names."""
    how = cog.bistellar_simplification([[0, 1]], certificate=True)[1]
    things = {name: getattr(cog, name) for name in cog.__all__}
    things["record of a simplification"] = type(how)
    things["move"] = type(cog.bistellar_moves([[0, 1]])[0])
    for module in (cog.examples, features):
        things |= {f"{module.__name__}.{name}": getattr(module, name) for name in module.__all__}
    for owner, cls in list(things.items()):
        if inspect.isclass(cls):
            things |= {f"{owner}.{n}": getattr(cls, n) for n in dir(cls) if not n.startswith("_")}
    things["PackedComplex.__init__"] = cog.PackedComplex.__init__
    things["MorseSpectrum.__init__"] = cog.MorseSpectrum.__init__
    return {
        name: parameters(thing)
        if getattr(thing, "__module__", "").startswith("sage_spherecog")
        and inspect.isroutine(thing)
        else None
        for name, thing in things.items()
    }


def flags(parser):
    """Return the flags and positional arguments of each command, with their defaults."""
    (commands,) = (a for a in parser._actions if isinstance(a, argparse._SubParsersAction))
    return {
        f"{command} {flag}": [repr(action.nargs), repr(action.default)]
        for command, each in {"": parser, **commands.choices}.items()
        for action in each._actions
        for flag in action.option_strings or [action.dest]
    }


def objects():
    torus, lens = catalogue.Torus(), cog.PackedComplex.from_signature("bkaajj", 3)
    fractions = cog.is_pl_sphere(FRACTIONS, certificate=True)[1]
    stirred = cog.examples.scrambled_sphere(3, 5, 10, 20, seed=0)
    return {
        "facets": cog.PackedComplex(MIXED),
        "gluing": lens,
        "matching": cog.random_discrete_morse(torus, seed=0),
        "spectrum": cog.discrete_morse_spectrum(torus, 50, seed=0),
        "certificate": fractions,
        "certificate from json": cog.Certificate.from_json(fractions.to_json()),
        "certificate of a gluing": cog.is_pl_sphere(lens, certificate=True, seed=0)[1],
        "unknown": cog.is_pl_sphere(stirred, algorithm="homology", certificate=True, seed=0)[1],
        "simplification": cog.bistellar_simplification(
            torus.barycentric_subdivision(), certificate=True, seed=0
        )[1],
        "moves": cog.bistellar_moves([[0, 1], [1, 2]]),
        "error": cog.TooLargeError("too large"),
    }


def questions():
    """Yield what the stored certificates of `samples/certificates-v1.jsonl` have no rule for."""
    sphere = cog.examples.scrambled_sphere(3, 5, 10, 20, seed=0)
    poincare = catalogue.PoincareHomologyThreeSphere()
    for algorithm in ("shelling", "morse", "bistellar", "fundamental_group", "regina"):
        yield cog.is_pl_sphere, sphere, {"algorithm": algorithm}
    yield cog.is_pl_sphere, poincare, {"algorithm": "fundamental_group"}
    yield cog.is_pl_sphere, poincare, {"algorithm": "regina"}
    yield cog.is_pl_sphere, catalogue.RealProjectiveSpace(3), {}
    yield cog.is_pl_sphere, catalogue.BarnetteSphere().suspension(2), {"algorithm": "morse"}
    for text, dimension in [("bkaagj", 3), ("bkaajj", 3), ("bkaahh", 3), ("cPkbbbbaaaaaaaa", 4)]:
        for question in (cog.is_pl_sphere, cog.is_combinatorial_manifold):
            yield question, [text, dimension], {}
    yield cog.is_pl_sphere, ["bkaagj", 3], {"algorithm": "bistellar"}
    yield cog.bistellar_simplification, sphere, {}


def as_complex(given):
    return cog.PackedComplex.from_signature(*given) if isinstance(given[0], str) else given


def certificates():
    for question, K, options in questions():
        given = K if isinstance(K, list) else [list(f) for f in cog.PackedComplex(K).facets()]
        given = json.loads(json.dumps(given, default=int))
        why = question(as_complex(given), certificate=True, seed=0, **options)[1]
        yield {"complex": given, "certificate": json.loads(why.to_json())}


def main(folder, parser):
    interface = {"names": public_names(), "flags": flags(parser)}
    lines = [
        f"{json.dumps(part)}: {{\n"
        + ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in table.items())
        + "\n}"
        for part, table in interface.items()
    ]
    (folder / "interface.json").write_text("{" + ",\n".join(lines) + "}\n")
    (folder / "objects.sobj").write_bytes(dumps(objects()))
    rows = (json.dumps(row, separators=(",", ":")) + "\n" for row in certificates())
    (folder / "certificates.jsonl").write_text("".join(rows))


if __name__ == "__main__":
    try:
        from sage_spherecog._cli.main import build_parser
    except ImportError:
        from _spherecog_command import build_parser
    main(Path(sys.argv[1]), build_parser())
