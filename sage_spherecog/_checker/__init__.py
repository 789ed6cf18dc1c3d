"""The checker: decides whether a proof is one. It shares no code with the search.

It believes nothing that a proof says. The loops over all faces are compiled from
``cython_src/checker``, which serves nobody else. In reading order:

- ``witness``: reading a proof's data, and refusing it
- ``complexes``: what the rules may ask of a complex; ``simplicial`` and ``poset`` answer
- ``elementary``, ``shelling``, ``morse``, ``moves``, ``invariants``, ``collapsing``: the rules
- ``coning``, ``symmetry``, ``few_vertices`` with ``few_vertices_table``: rules that spare links
- ``trivial_group``, with ``presentations`` and ``morse_homology``: the rule that may ask GAP
- ``exact``, with ``regina_oracle``: the rule that asks Regina
- ``gluings``, ``pachner``: the subdivision of a gluing of simplices, and moves on one
- ``forms``, ``rules``: the tables of what each rule reads, what it proves, and what it needs
- ``claims``: from a certificate's claim to its rules, and the links
- ``homeomorphism``: the rules about two complexes
"""
