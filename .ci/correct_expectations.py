"""correct_expectations.py PARTS CORRECTIONS OUT: link a folder of parts, with some expectations corrected.

Each correction says why the original cannot be met by a right blank, and how its own figure was found.
"""

import json
import sys
from pathlib import Path

parts, corrections_file, out = map(Path, sys.argv[1:])
corrections = {row["file"]: row for row in json.loads(corrections_file.read_text(encoding="utf-8"))}
rows = json.loads((parts / "expected.json").read_text(encoding="utf-8"))
for path in parts.iterdir():
    if path.name != "expected.json":
        (out / path.name).symlink_to(path.resolve())
(out / "expected.json").write_text(json.dumps([row | corrections.get(row["file"], {}) for row in rows]))
print(f"{len(corrections)} expectations are corrected by {corrections_file}")
