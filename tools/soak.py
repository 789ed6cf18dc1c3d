"""Build the kernels with AddressSanitizer, UBSan and bounds checks, and run tests/soak.py on them.

Usage, from the root of the checkout: ``python -m tools.soak [COUNT] [--first N] [--jobs N]``.
"""

from __future__ import annotations

import json
import os
import subprocess
import sys
from pathlib import Path

BUILD = Path("build/soak").resolve()
SITE = BUILD / "site"

OPTIONS = {
    "checked": "true",
    "b_sanitize": "address,undefined",
    "b_lundef": "false",
    "optimization": "1",
    "cpp_args": "-g1 -fno-sanitize-recover=all -fno-omit-frame-pointer",
    "prefix": BUILD,
    "python.platlibdir": SITE,
    "python.purelibdir": SITE,
}


def build() -> None:
    if not (BUILD / "build.ninja").exists():
        options = [f"-D{name}={value}" for name, value in OPTIONS.items()]
        subprocess.run(["meson", "setup", BUILD, *options], check=True, stdout=subprocess.DEVNULL)
    subprocess.run(["meson", "compile", "-C", BUILD, "-j", os.getenv("JOBS", "0")], check=True)
    subprocess.run(["meson", "install", "-C", BUILD, "--quiet", "--no-rebuild"], check=True)


def runtime_libraries() -> str:
    """Python is built without the sanitizer, which must come first and see C++ exceptions."""
    compilers = json.loads((BUILD / "meson-info/intro-compilers.json").read_text())
    compiler = compilers["host"]["cpp"]["exelist"]
    paths = [
        subprocess.check_output([*compiler, f"-print-file-name={name}"], text=True).strip()
        for name in ("libasan.so", "libstdc++.so")
    ]
    if not all(Path(path).is_absolute() for path in paths):
        sys.exit("the soak needs Linux, and GCC with its AddressSanitizer library (libasan)")
    return " ".join(paths)


def main() -> int:
    build()
    environment = {
        **os.environ,
        "PYTHONPATH": str(SITE),
        "LD_PRELOAD": runtime_libraries(),
        # Python never frees everything, and recording who allocated what would double the time.
        "ASAN_OPTIONS": "detect_leaks=0:malloc_context_size=0:quarantine_size_mb=32",
        "UBSAN_OPTIONS": "print_stacktrace=1",
    }
    command = [sys.executable, "tests/soak.py", *sys.argv[1:]]
    return subprocess.run(command, env=environment, check=False).returncode


if __name__ == "__main__":
    sys.exit(main())
