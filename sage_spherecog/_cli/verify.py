"""``spherecog verify``: check a certificate against a complex."""

import os
from argparse import Namespace
from contextlib import closing

from .._census.verification import is_result_file
from .._certificate import Certificate, stored
from .._checker.witness import NotChecked, Refusal
from .._inputs.files import read_lines, read_source
from .._kernels.watch import Watch
from .census import verify_results
from .common import NO, UNDECIDED, YES, input_path, one_complex, printable


def _is_certificate(path: str) -> bool:
    """Look at the file's start, unless it is a pipe, which can be read only once."""
    if not os.path.isfile(path):
        return False
    with closing(read_lines(path)) as lines:
        return any(stored.FORMAT in next(lines, "")[:100] for _ in range(3))


def _read_certificate(argument: str) -> Certificate:
    text = read_source(input_path(argument)).text
    try:
        return Certificate.from_json(text)
    except ValueError as error:
        raise ValueError(f"{argument}: {error}") from None


def run(arguments: Namespace) -> int:
    file, proof = arguments.file, arguments.certificate
    if proof is None:
        if is_result_file(file):
            return verify_results(arguments)
        raise ValueError("give both the complex and its certificate: verify FILE CERTIFICATE")
    if _is_certificate(file) and not _is_certificate(proof):
        file, proof = proof, file
    certificate = _read_certificate(proof)
    K = one_complex(file, arguments.name, arguments.dimension, arguments.format)
    L = arguments.second and one_complex(
        arguments.second, None, arguments.dimension, arguments.format
    )
    watch = Watch(arguments.timeout)
    try:
        certificate._check(K, watch, arguments.assume_manifold, L, claim=arguments.claim)
    except Refusal as refusal:
        reason = str(refusal).replace("assume_manifold=True", "--assume-manifold")
        print(printable(f"Refused: {reason}"))
        return NO
    except NotChecked as cause:
        print(printable(f"Not checked: {cause}"))
        return UNDECIDED
    trusts = f" (trusting {', '.join(certificate.trusts)})" if certificate.trusts else ""
    print(printable(f"Verified{trusts}: {certificate!r}"))
    return YES
