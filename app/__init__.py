"""What people run."""

import os

# Before numpy is imported: the matrices are too small for threads, and `--jobs` uses the cores.
for _library in ("OPENBLAS", "OMP", "MKL"):
    os.environ.setdefault(f"{_library}_NUM_THREADS", "1")
