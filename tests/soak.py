"""Pass generated complexes through every kernel, and compare with what is known of them.

``make soak`` runs this on kernels built with sanitizers. Complex number N depends on N alone.
"""

import argparse
import importlib
import pkgutil
import sys
import time
from collections import Counter
from pathlib import Path
from random import Random

from known_complexes import known_complex
from soak_trials import TRIALS
from tqdm import tqdm

from sage_spherecog import _kernels

# The kernels do little below dimension 3, and generating takes longest in high dimensions.
DIMENSIONS = [0, 1, 2, 2, *[3] * 16, *[4] * 8, 5, 5, 6, 7]
# Every kernel is handed a Watch, which has to stay the class that it is.
UNCOUNTED = {"watch", "_cyutility"}


def count_kernel_calls():
    """Wrap the kernels' entry points wherever they are bound. Return the counts, by kernel."""
    calls, wrappers = Counter(), {}

    def counting(kernel, entry):
        def wrapper(*arguments, **keywords):
            calls[kernel] += 1
            return entry(*arguments, **keywords)

        return wrapper

    modules = [m for name, m in sys.modules.items() if name.startswith("sage_spherecog")]
    for kernel in {info.name for info in pkgutil.iter_modules(_kernels.__path__)} - UNCOUNTED:
        module = importlib.import_module(f"{_kernels.__name__}.{kernel}")
        # A kernel without a stub is called only by other kernels.
        if Path(module.__file__).with_name(f"{kernel}.pyi").exists():
            calls[kernel] = 0
            modules.append(module)
            for entry in vars(module).values():
                is_error = isinstance(entry, type) and issubclass(entry, Exception)
                if getattr(entry, "__module__", None) == module.__name__ and not is_error:
                    wrappers[id(entry)] = counting(kernel, entry)
    for module in modules:
        vars(module).update(
            {name: wrappers[id(v)] for name, v in vars(module).items() if id(v) in wrappers}
        )
    return calls


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", nargs="?", type=int, default=100_000, help="how many complexes")
    parser.add_argument("--first", type=int, default=0, help="the number of the first complex")
    parser.add_argument("--verbose", action="store_true", help="name each complex before its trial")
    arguments = parser.parse_args()

    calls, outcomes, seconds = count_kernel_calls(), Counter(), Counter()
    trials, weights = list(TRIALS), list(TRIALS.values())
    for number in tqdm(range(arguments.first, arguments.first + arguments.count), disable=None):
        start, random = time.process_time(), Random(number)
        (trial,) = random.choices(trials, weights)
        if arguments.verbose:
            print(number, trial.__name__, flush=True)
        try:
            outcome = trial(known_complex(random.choice(DIMENSIONS), random), random)
        except Exception as error:
            error.add_note(f"in complex number {number}, trial {trial.__name__}")
            raise
        outcomes[trial.__name__, str(outcome)] += 1
        seconds[trial.__name__] += time.process_time() - start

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
