"""``spherecog simplify``: write a smaller PL homeomorphic complex."""

import sys
from argparse import Namespace

from .._complexes.packed import PackedComplex
from .._inputs.files import write_text
from .._inputs.files.writing import as_text
from .._inputs.objects import pack
from ..files import write_complex
from ..moves import bistellar_simplification
from .common import YES, check_output, input_path, one_complex, write_certificate
from .messages import say


def _size(K: PackedComplex) -> str:
    if K._gluing is not None:
        count = K._gluing.sizes.count(K.dimension() + 1)
        return f"{count:,} {'simplex' if count == 1 else 'simplices'}"
    return f"{len(K._labels):,} vertices and {sum(map(len, K._blocks)):,} facets"


def run(arguments: Namespace) -> int:
    file, output, proof = input_path(arguments.file), arguments.output, arguments.certificate
    if output == proof == "-":
        raise ValueError("the result and its certificate cannot both go to standard output")
    if output != "-":
        check_output(output, [])
    if proof not in (None, "-"):
        check_output(proof, [file, output])
    K = pack(
        one_complex(arguments.file, arguments.name, arguments.dimension, format=arguments.format)
    )
    result = bistellar_simplification(
        K,
        contractions=not arguments.no_contractions,
        assume_manifold=arguments.assume_manifold,
        effort=arguments.effort,
        timeout=arguments.timeout,
        seed=arguments.seed,
        certificate=proof is not None,
    )
    smaller = pack(result if proof is None else result[0])
    if output == "-":
        sys.stdout.writelines([smaller.signature(), "\n"] if K._gluing else as_text(smaller, ""))
    elif K._gluing:
        write_text(output, [smaller.signature(), "\n"])
    else:
        write_complex(smaller, output)
    if proof is not None:
        write_certificate(result[1], proof)
    say(f"from {_size(K)} to {_size(smaller)}")
    return YES
