"""The methods as they are worked by hand. Start at `calculation`, which lists them, and `recorder`.

A file named `..._working` holds words and lines for the page; no value of a method depends on one.

- Displacement methods: `coordinates` says how the structure can move, and `locked` what it takes to hold it still.
  Then `joint_equations` solves for the movements, or `iteration` cycles over the joints and `storeys`.
- Force methods: `redundants` releases the structure, `free_span` is the table for a loaded span, and `virtual_work`
  finds displacements. `three_moment` works on a `continuous_beam`.
- Every method ends with `statics`, and prints through `formula`, `terms`, `matrices` and `page`.
"""
