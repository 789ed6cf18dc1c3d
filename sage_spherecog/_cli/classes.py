"""``spherecog classes``: sort complexes by their PL type."""

import json
from argparse import Namespace
from typing import Any

from .._census.classes import pl_classes
from .._census.reading import read_items
from .._census.run import check_dimension
from .._certificate.wording import counted
from .._inputs.files import write_text
from .common import YES, announce, check_output, input_path, printable
from .messages import say

_FORMAT = {"format": "sage-spherecog classes", "version": 1}


def run(arguments: Namespace) -> int:
    files = list(map(input_path, arguments.files))
    if arguments.certificates is not None:
        check_output(arguments.certificates, files)
    found: Any = pl_classes(
        read_items(files, check_dimension(arguments.dimension), arguments.format, announce),
        certificate=True,
        check=arguments.check,
        effort=arguments.effort,
        timeout=arguments.timeout,
        seed=arguments.seed,
        ncpus=arguments.jobs,
    )
    classes, proofs = found
    if arguments.json:
        print(json.dumps({**_FORMAT, "classes": classes}))
    for number, names in enumerate([] if arguments.json else classes, 1):
        print("".join(f"{number}\t{printable(name)}\n" for name in names), end="")
    if arguments.certificates is not None:
        lines = (
            json.dumps({**_FORMAT, "first": a, "second": b})[:-1]
            + f', "certificate": {why.to_json()}}}\n'
            for (a, b), why in proofs.items()
        )
        write_text(arguments.certificates, lines)
    sizes = ", ".join(f"{len(names):,}" for names in classes[:20]) + ", ..." * (len(classes) > 20)
    count = f"{len(classes):,} {'class' if len(classes) == 1 else 'classes'}"
    say(f"{counted(sum(map(len, classes)), 'item')} in at most {count}: {sizes}")
    return YES
