"""`make bench` runs every row of the rows_*.py files; `make bench ROWS="a b"` only those named."""

import importlib
import os
import sys
import tempfile
from pathlib import Path

from measure import ROWS

for module in sorted(Path(__file__).parent.glob("rows_*.py")):
    importlib.import_module(module.stem)

unknown = set(sys.argv[1:]) - set(ROWS)
if unknown:
    sys.exit(f"unknown rows: {' '.join(sorted(unknown))}; there are: {' '.join(ROWS)}")

sys.stdout.reconfigure(line_buffering=True)
print(f"{len(os.sched_getaffinity(0))} processors; medians of whole processes, and peak memory")
for name in sys.argv[1:] or ROWS:
    print(f"\n{name}: {ROWS[name].__doc__}")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        ROWS[name]()
        os.chdir("/")
