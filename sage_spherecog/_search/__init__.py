"""The search for a proof.

``questions`` turns a claim into a search on a ``subject``. The ``schedule`` gives the ``steps``
their turns, and asks ``links`` for what a True still needs.
"""
