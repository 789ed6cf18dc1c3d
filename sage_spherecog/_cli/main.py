"""The ``spherecog`` command: its arguments, and how it ends."""

import argparse
import io
import math
import os
import signal
import sys
import traceback
import warnings
from collections.abc import Callable, Sequence
from importlib.metadata import version
from typing import Any

from .._checker.forms import CLAIMS
from .._search.steps import ALGORITHMS
from . import census, check, classes, simplify, verify
from .common import ERROR
from .messages import EXPECTED, describe_error, say

_FILE_HELP = "a complex, in any format that is read (- is standard input)"


def _at_least(least: int, kind: Callable[[str], float], what: str) -> Callable[[str], float]:
    def convert(text: str) -> float:
        try:
            value = kind(text)
        except ValueError:
            value = math.nan
        if not value >= least:
            raise argparse.ArgumentTypeError(f"expected {what} of at least {least}, not {text!r}")
        return value

    return convert


_amount = _at_least(0, float, "a number")
_count = _at_least(1, int, "an integer")


def _add_budget(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--effort",
        type=_amount,
        default=1.0,
        metavar="X",
        help="scale the search's budget (default: 1; inf has no bound)",
    )
    parser.add_argument(
        "--timeout", type=_amount, metavar="SECONDS", help="stop the search on one complex"
    )
    parser.add_argument("--seed", type=int, metavar="N", help="make the result repeatable")


def _add_assumption(parser: Any, verb: str = "assume") -> None:
    parser.add_argument(
        "--assume-manifold",
        action="store_true",
        help=f"{verb} that every vertex link is a PL sphere",
    )


def _add_no_check(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--no-check",
        dest="check",
        action="store_false",
        help="do not run the checker on each proof",
    )


def _add_dimension(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--dimension",
        type=_count,
        metavar="D",
        help="FILE is a Regina isomorphism signature of this dimension, or has one on each line",
    )


def _add_format(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--format",
        metavar="NAME",
        help="do not guess the format of FILE: rows (a facet a line), compact (135 136), "
        "bitmasks, incidence (rows of 0 and 1), or another that a message has named",
    )


def _add_name(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--name", help="which complex to take, if FILE holds several")


def _add_workers(parser: argparse.ArgumentParser) -> None:
    where = parser.add_argument_group("workers of a census")
    where.add_argument(
        "-j", "--jobs", type=_count, metavar="N", help="how many (default: one for each core)"
    )
    where.add_argument(
        "--scheduler", metavar="ADDRESS", help="use the cluster of this Dask scheduler"
    )


def _add_check(commands: Any) -> None:
    parser = commands.add_parser(
        "check",
        help="decide whether complexes are PL spheres",
        description="Decide whether each complex in each FILE is a PL sphere.",
        epilog="exit status: 2 after any error, else 1 if any answer is no, "
        "else 3 if any is undecided, else 0",
    )
    parser.set_defaults(run=check.run)
    parser.add_argument("files", nargs="+", metavar="FILE", help=_FILE_HELP)
    question = parser.add_mutually_exclusive_group()
    question.add_argument("--ball", action="store_true", help="ask for a PL ball instead")
    question.add_argument(
        "--manifold", action="store_true", help="ask for a closed combinatorial manifold instead"
    )
    parser.add_argument("--json", action="store_true", help="print a line of JSON for each complex")
    parser.add_argument(
        "--certificate",
        metavar="OUT",
        help="write the proof to the file OUT, or each proof into the directory OUT/",
    )
    parser.add_argument(
        "--algorithm",
        action="append",
        metavar="NAME",
        help=f"use only these steps (repeat it, or use commas): {', '.join(ALGORITHMS)}",
    )
    _add_assumption(parser)
    _add_budget(parser)
    _add_no_check(parser)
    parser.add_argument("--ncpus", type=_count, metavar="N", help="threads (default: all cores)")
    _add_dimension(parser)
    _add_format(parser)


def _add_verify(commands: Any) -> None:
    parser = commands.add_parser(
        "verify",
        help="check a certificate, or the results of a census",
        description="Check that CERTIFICATE proves its answer, yes or no, for the complex in FILE. "
        "Without CERTIFICATE, check every answer in FILE, the result file of a census.",
        epilog="exit status: 0 if all is proved, 1 if anything is refused, 2 after an error, "
        "3 if a proof could not be checked",
    )
    parser.set_defaults(run=verify.run)
    parser.add_argument("file", metavar="FILE", help=_FILE_HELP)
    parser.add_argument(
        "certificate", nargs="?", metavar="CERTIFICATE", help="as --certificate wrote it"
    )
    parser.add_argument(
        "--second", metavar="FILE", help="the other complex, for a proof about a homeomorphism"
    )
    parser.add_argument("--claim", choices=list(CLAIMS), help="refuse a proof of anything else")
    parser.add_argument(
        "--timeout", type=_amount, metavar="SECONDS", help="give up the check of one proof"
    )
    _add_assumption(parser, "grant")
    _add_name(parser)
    _add_dimension(parser)
    _add_format(parser)
    _add_workers(parser)


def _add_simplify(commands: Any) -> None:
    parser = commands.add_parser(
        "simplify",
        help="find a smaller PL homeomorphic complex",
        description="Shrink the complex in FILE by bistellar moves and edge contractions. "
        "A gluing of tetrahedra or pentachora stays one, and is written as its signature.",
        epilog="exit status: 0, or 2 after an error",
    )
    parser.set_defaults(run=simplify.run)
    parser.add_argument("file", metavar="FILE", help=_FILE_HELP)
    parser.add_argument(
        "-o",
        "--output",
        default="-",
        metavar="OUT",
        help="write the result in the format of this file's suffix (default: standard output)",
    )
    parser.add_argument("--certificate", metavar="OUT", help="write the moves to this file")
    parser.add_argument("--no-contractions", action="store_true", help="use bistellar moves only")
    _add_assumption(parser)
    _add_budget(parser)
    _add_name(parser)
    _add_format(parser)
    _add_dimension(parser)


def _add_census(commands: Any) -> None:
    parser = commands.add_parser(
        "census",
        help="decide many complexes, in parallel and resumably",
        description="Decide whether each complex in each FILE is a PL sphere, and write a line of "
        "JSON for each. The same command resumes an interrupted run; with more effort, more time "
        "or another seed it retries the undecided.",
        epilog="exit status: 0 if every item has its record, be that an error; else 2",
    )
    parser.add_argument(
        "files",
        nargs="+",
        metavar="FILE",
        help="complexes, or one isomorphism signature a line (- is standard input)",
    )
    parser.add_argument("-o", "--output", required=True, metavar="OUT", help="the result file")
    parser.add_argument("--dimension", type=_count, metavar="D", help="of the signatures")
    _add_format(parser)
    parser.add_argument("--certificates", action="store_true", help="keep each proof in its record")
    _add_workers(parser)
    _add_assumption(parser)
    _add_budget(parser)
    _add_no_check(parser)
    parser.set_defaults(run=census.run, seed=0)


def _add_classes(commands: Any) -> None:
    parser = commands.add_parser(
        "classes",
        help="sort complexes into classes that are PL homeomorphic",
        description="Print the number of its class and the name of each complex in each FILE. "
        "Those of one class are proved PL homeomorphic; two classes may still be of one type. "
        "After Ctrl-C or --timeout, which is for the whole run, the classes so far are printed.",
        epilog="exit status: 0, or 2 after an error",
    )
    parser.set_defaults(run=classes.run, seed=0)
    parser.add_argument("files", nargs="+", metavar="FILE", help="as for census")
    parser.add_argument("--dimension", type=_count, metavar="D", help="of the signatures")
    _add_format(parser)
    parser.add_argument("--json", action="store_true", help="print the classes as JSON")
    parser.add_argument(
        "--certificates", metavar="OUT", help="write the proofs to this file, one a line"
    )
    parser.add_argument(
        "-j", "--jobs", "--ncpus", type=_count, metavar="N", help="threads (default: all cores)"
    )
    _add_budget(parser)
    _add_no_check(parser)


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="spherecog",
        description="Is this simplicial complex a PL sphere? Answers with proofs.",
        epilog="spherecog COMMAND --help describes a command.",
    )
    parser.add_argument(
        "--version", action="version", version=f"spherecog {version('sage-spherecog')}"
    )
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    _add_check(commands)
    _add_verify(commands)
    _add_simplify(commands)
    _add_census(commands)
    _add_classes(commands)
    return parser


def _drop_output() -> None:
    """Python flushes at exit, and would complain once more about what cannot be written."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def main(argv: Sequence[str] | None = None) -> int:
    if sys.stdout is None:
        sys.stdout = io.StringIO()
    elif isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        arguments = build_parser().parse_args(argv)
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
            status: int = arguments.run(arguments)
        sys.stdout.flush()
        return status
    except KeyboardInterrupt:
        say("interrupted")
        return 128 + signal.SIGINT
    except BrokenPipeError:
        return 128 + signal.SIGPIPE
    except EXPECTED as error:
        say(f"error: {describe_error(error)}")
        return ERROR
    except Exception:  # Python's own status for this would be 1, which here means "no"
        say(f"internal error; please report it:\n{traceback.format_exc()}")
        return ERROR
    finally:
        _drop_output()
