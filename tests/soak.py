"""Pass generated complexes through every kernel, and compare with what is known of them.

``make soak`` runs this on kernels built with sanitizers. Complex number N depends on N alone.
"""

import argparse
import gc
import importlib
import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from enum import Enum
from multiprocessing import get_context
from pathlib import Path
from random import Random

from known_complexes import known_complex
from soak_trials import TRIALS
from tqdm import tqdm

from sage_spherecog import _kernels

# The kernels do little below dimension 3, and generating takes longest in high dimensions.
DIMENSIONS = [0, 1, 2, 2, *[3] * 16, *[4] * 8, 5, 5, 6, 7]
BATCH = 500


def count_kernel_calls():
    """Wrap the kernels' entry points wherever they are bound. Return the counts, by kernel."""
    calls, wrappers = Counter(), {}

    def counting(kernel, entry):
        def wrapper(*arguments, **keywords):
            calls[kernel] += 1
            return entry(*arguments, **keywords)

        return wrapper

    # The trials call some kernels themselves, which a search seldom reaches.
    callers = "sage_spherecog", *(trial.__module__ for trial in TRIALS)
    modules = [m for name, m in sys.modules.items() if name.startswith(callers)]
    prefix = f"{_kernels.__name__}."
    # A kernel without a stub is called only by other kernels.
    for stub in sorted(Path(_kernels.__path__[0]).rglob("*.pyi")):
        kernel = ".".join(stub.relative_to(_kernels.__path__[0]).with_suffix("").parts)
        # Every kernel is handed a Watch, which has to stay the class that it is.
        if kernel != "watch":
            module = importlib.import_module(prefix + kernel)
            calls[kernel] = 0
            modules.append(module)
            for entry in vars(module).values():
                is_label = isinstance(entry, type) and issubclass(entry, (Exception, Enum))
                is_own = getattr(entry, "__module__", None) == module.__name__
                if is_own and callable(entry) and not is_label:
                    wrappers[id(entry)] = counting(kernel, entry)
    for module in modules:
        vars(module).update(
            {name: wrappers[id(v)] for name, v in vars(module).items() if id(v) in wrappers}
        )
    return calls


CALLS = count_kernel_calls()


def run(numbers, verbose):
    """Return the counts of the outcomes, of the seconds and of the calls to kernels."""
    outcomes, seconds, before = Counter(), Counter(), CALLS.copy()
    trials, weights = list(TRIALS), list(TRIALS.values())
    for number in numbers:
        start, random = time.process_time(), Random(number)
        (trial,) = random.choices(trials, weights)
        if verbose:
            print(number, trial.__name__, flush=True)
        try:
            outcome = trial(known_complex(random.choice(DIMENSIONS), random), random)
        except Exception as error:
            raise AssertionError(f"in complex number {number}, trial {trial.__name__}") from error
        outcomes[trial.__name__, str(outcome)] += 1
        seconds[trial.__name__] += time.process_time() - start
    return outcomes, seconds, CALLS - before


def results(batches, jobs, verbose):
    """Yield what ``run`` returns for each batch. A worker that a sanitizer ends is an error."""
    if jobs == 1:
        yield from (run(batch, verbose) for batch in batches)
        return
    pool = ProcessPoolExecutor(jobs, get_context("fork"))
    try:
        yield from pool.map(run, batches, [verbose] * len(batches))
    finally:
        pool.shutdown(cancel_futures=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", nargs="?", type=int, default=100_000, help="how many complexes")
    parser.add_argument("--first", type=int, default=0, help="the number of the first complex")
    parser.add_argument("--jobs", type=int, default=1, help="how many processes")
    parser.add_argument("--verbose", action="store_true", help="name each complex before its trial")
    arguments = parser.parse_args()

    # The collector need not walk through all of Sage again and again.
    gc.freeze()
    numbers = range(arguments.first, arguments.first + arguments.count)
    batches = [numbers[start : start + BATCH] for start in range(0, len(numbers), BATCH)]
    calls, outcomes, seconds = CALLS.copy(), Counter(), Counter()
    done = results(batches, arguments.jobs, arguments.verbose)
    for counts in tqdm(done, total=len(batches), unit_scale=BATCH, disable=None):
        for total, more in zip((outcomes, seconds, calls), counts, strict=True):
            total.update(more)

    for name, spent in sorted(seconds.items()):
        seen = (f"{n} {outcome}" for (t, outcome), n in sorted(outcomes.items()) if t == name)
        print(f"{name:20} {spent:6.1f} s  {', '.join(seen)}")
    print(f"Calls to the kernels in {_kernels.__path__[0]}:")
    print(", ".join(f"{kernel} {count}" for kernel, count in sorted(calls.items())))
    print(f"{arguments.count} complexes, no wrong answer")
    # A short run, such as that of one complex, cannot be expected to reach every kernel.
    if arguments.count >= 1000 and (idle := [kernel for kernel in calls if not calls[kernel]]):
        sys.exit(f"no trial calls these kernels: {', '.join(idle)}")


if __name__ == "__main__":
    main()
