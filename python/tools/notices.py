"""Writes python/licenses/CRATES.txt: the licence of every crate that the compiled module links.

With --check it only says whether that file, and the licence expression in pyproject.toml, are up to date.
"""

import json
import re
import subprocess
import sys
import tomllib
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).parents[2]
NOTICES = ROOT / "python/licenses/CRATES.txt"
# Where a crate offers a choice, we take the first of these that it has.
PREFERRED = ["MIT", "Apache-2.0"]
# The texts of this one are files of their own.
LGPL = "LGPL-3.0-or-later"
# That of the data in src/theory/inputs.rs.
DATA_LICENCE = "CC-BY-4.0"


def cargo(*arguments):
    return subprocess.run(["cargo", *arguments, "--locked"], cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout


def linked_crates():
    target = "x86_64-unknown-linux-gnu"
    tree = cargo("tree", "-p", "eedf-python", "-e", "normal,no-proc-macro", "--prefix", "none", "--target", target)
    linked = {tuple(line.split()[:2]) for line in tree.decode().splitlines()}
    packages = json.loads(cargo("metadata", "--format-version", "1", "--filter-platform", target))["packages"]
    return [crate for crate in packages if crate["source"] and (crate["name"], "v" + crate["version"]) in linked]


def chosen_licences(expression):
    chosen = []
    for part in expression.replace("LGPL-3.0+", LGPL).split(" AND "):
        choices = re.split(r" OR |\s*/\s*", part.strip("()"))
        chosen.append(next((name for name in PREFERRED if name in choices), choices[0]))
    return chosen


def notice(crate, licences):
    """The crate's own licence files, without that of a licence that we do not choose."""
    folder = Path(crate["manifest_path"]).parent
    files = sorted(path for path in folder.iterdir() if re.match("LICEN[CS]E|COPYRIGHT|NOTICE", path.name.upper()))
    if "Apache-2.0" not in licences:
        files = [path for path in files if "APACHE" not in path.name.upper()]
    if LGPL in licences:
        return "See NOTICE.txt."
    texts = [path.read_text(encoding="utf-8").strip() for path in files if path.is_file()]
    authors = ", ".join(crate["authors"]) or "its authors"
    return "\n\n".join(texts) or f"Copyright {authors}. The crate holds no licence text; see {crate['repository']}."


def main():
    by_text, all_licences = defaultdict(list), {DATA_LICENCE}
    for crate in sorted(linked_crates(), key=lambda crate: (crate["name"], crate["version"])):
        licences = chosen_licences(crate["license"])
        all_licences.update(licences)
        by_text[notice(crate, licences)].append(f"{crate['name']} {crate['version']} ({' AND '.join(licences)})")
    rule = "=" * 80
    text = "".join("\n".join([rule, *crates, rule, "", words, "\n"]) for words, crates in by_text.items())

    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["license"]
    if set(declared.split(" AND ")) != all_licences:
        sys.exit(f"the licence in pyproject.toml should be {' AND '.join(sorted(all_licences))}")
    if "--check" not in sys.argv:
        NOTICES.write_text(text, encoding="utf-8")
    elif NOTICES.read_text(encoding="utf-8") != text:
        sys.exit("CRATES.txt is out of date; run python/tools/notices.py")


if __name__ == "__main__":
    main()
