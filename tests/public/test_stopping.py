"""Timeouts and interrupts end every step, and leave Sage usable.

Each search here would run for ever, so a test that ends has shown that it can be stopped.
"""

import os
import signal
import threading

import pytest
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from sage.misc.unknown import Unknown
from sage.topology import simplicial_complex_catalog as catalogue

from sage_spherecog import discrete_morse_spectrum, is_pl_sphere

ENDLESS = {
    algorithm: lambda algorithm=algorithm, **options: is_pl_sphere(
        catalogue.PoincareHomologyThreeSphere(), algorithm=algorithm, effort=1e400, **options
    )
    for algorithm in ("shelling", "morse", "bistellar")
}


def spectrum(**options):
    return discrete_morse_spectrum(catalogue.K3Surface(), 10**12, **options)


def assert_usable():
    for thread in threading.enumerate():
        if thread.name == "spherecog" and thread.is_alive():
            thread.join(5)
            assert not thread.is_alive()
    assert is_pl_sphere(catalogue.BarnetteSphere()) is True


@pytest.mark.parametrize("ncpus", [1, 2])
@pytest.mark.parametrize("algorithm", ENDLESS)
def test_timeout(algorithm, ncpus):
    answer, why = ENDLESS[algorithm](timeout=0.2, ncpus=ncpus, certificate=True)
    assert answer is Unknown
    assert why.report()["timed_out"]
    assert_usable()


def test_timeout_before_the_complex_is_read():
    answer, why = is_pl_sphere(catalogue.Sphere(3), timeout=0, certificate=True)
    assert answer is Unknown
    assert "time" in repr(why)


@pytest.mark.parametrize("ncpus", [1, 2])
@pytest.mark.parametrize("search", [*ENDLESS.values(), spectrum], ids=[*ENDLESS, "spectrum"])
def test_ctrl_c(search, ncpus):
    press = threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        press.start()
        search(ncpus=ncpus)
    press.join()
    assert_usable()


def test_sage_alarm():
    try:
        with pytest.raises(AlarmInterrupt):
            alarm(0.2)
            ENDLESS["morse"](ncpus=2)
    finally:
        cancel_alarm()
    assert_usable()
