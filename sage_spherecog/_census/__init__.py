"""Many complexes at once.

``reading`` turns files into items and ``inputs`` makes items fit to travel. ``dispatch`` sends
them in batches to workers, which write ``records``. ``ledger`` keeps those in a file that a later
``run`` resumes and that ``verification`` checks.
"""
