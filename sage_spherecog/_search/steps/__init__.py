"""The steps of the search.

Each module has one function ``attempt(subject, work, seed)``, which returns ``Evidence`` or
``None``. It is called again and again, with doubling ``work`` and fresh seeds. A unit of work is
about 10 ns of one core, but it is counted and never timed, so that a seed fixes the outcome.
"""
