"""Everything that touches a person, a file or a database. Only the command and ``wsgi:server`` are public."""

import os

__all__: list[str] = []

# Read when numpy loads. Our matrices are small, and after each product the spare threads of its linear
# algebra spin for a tenth of a second, on cores that the browser or another worker needs.
if "OMP_NUM_THREADS" not in os.environ:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
