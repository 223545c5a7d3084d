"""Make a release's stored samples: signed books in both languages, with every kind, and their edited twins.

    python -m tests.versions.make_samples [SOURCE]

SOURCE is the release's source tree, and this one if it is left out. Run it once, as the last step of a release.
Samples that are stored are never made again.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from calcengine.signoff.certificates import read_key
from calcengine.signoff.pdf.signer import add_signature
from tests.signoff.support import NAMES
from tests.support import ROOT
from tests.versions import edits

SAMPLES = Path(__file__).with_name("samples")
HEAD = """format = 1
[book]
title = {{ en = "Stored sample", zh = "留存样本" }}
number = "{number}"
revision = "{revision}"
[signoff]
prepared = "Designer"
checked = {{ en = "Checker", zh = "复核人" }}
approved = "Approver"
"""
# M = 100.62 × 6² / 8 = 452.79 kN·m, and 452.79 / 2783 = 162.70 MPa, which fails against 160 MPa.
BEAM = """[calc.beam]
kind = "sheet"
steps = '''
L = 6 m  # Span || 跨径
q = {load} kN/m  # Design load || 设计荷载
W = 2783 cm^3  # Section modulus || 截面模量
M = q * L^2 / 8 -> kN*m  # Mid-span moment || 跨中弯矩
sigma = M / W -> MPa  # Bending stress || 弯曲应力
check sigma <= 160 MPa  # Bending || 抗弯验算
check M <= 500 kN*m  # Resistance || 承载力验算
'''
"""
REASON = "A sample"
VERDICTS = {"en": ("FAIL", "PASS"), "zh": ("不满足", "满足")}


def twins(pdf, language):
    """The beam's book with each sort of edit. The twins are signed afterwards, so their signatures are sound."""
    return {
        "digit": edits.retyped(pdf, "452.8 kN·m", "462.8 kN·m", painted=True),
        "width": edits.point_moved_by_a_width(pdf, "452.8 kN·m", painted=True),
        "kern": edits.point_hidden_by_a_kern(pdf, "162.7 MPa", painted=True),
        "verdict": edits.retyped(pdf, *VERDICTS[language], nth=-1),
    }


def language_of(number):
    """The books of the kinds take the languages in turn."""
    return ("en", "zh")[number % 2]


def example_projects(source):
    """The kinds' examples, in as few projects as their chapters' ids and their files' names allow."""
    projects = []
    for example in sorted(source.glob("calcengine/methods/*/example.toml")):
        text = example.read_text(encoding="utf-8")
        text = text[text.index("[calc.") :]
        files = {path.name: path for path in example.parent.iterdir() if f'"{path.name}"' in text}
        names = {*re.findall(r"(?m)^\[calc\.([\w-]+)\]", text), *files}
        home = next((project for project in projects if not project["names"] & names), None)
        if home is None:
            projects.append(home := {"names": set(), "text": "", "files": {}})
        home.update(names=home["names"] | names, text=f"{home['text']}\n{text}", files=home["files"] | files)
    return projects


class Release:
    """Runs a release's own commands in a folder."""

    def __init__(self, source, folder):
        self.folder = folder
        self.environment = os.environ | {"PYTHONPATH": str(source), "CALCENGINE_KEY_PASSWORD": ""}

    def run(self, *words):
        command = [sys.executable, "-m", "calcengine", *words]
        done = subprocess.run(command, cwd=self.folder, env=self.environment, capture_output=True, encoding="utf-8")
        if done.returncode > (words[0] == "build"):  # a book with a failing check is built, and exits with 1
            raise SystemExit(f"{' '.join(words)}\n{done.stderr}")
        return done.stdout

    def write(self, name, number, revision, chapters):
        (self.folder / name).write_text(HEAD.format(number=number, revision=revision) + chapters, encoding="utf-8")

    def book(self, name, language, chapters, *options):
        """Build a book and sign it in every role. Gives its bytes as built, and as signed."""
        self.write("project.toml", name, "B", chapters)
        self.run("build", "project.toml", "-o", f"{name}.pdf", "--language", language, *options)
        built = (self.folder / f"{name}.pdf").read_bytes()
        for role in NAMES:
            key = f"{role}.p12"
            self.run("sign", f"{name}.pdf", "--role", role, "--key", key, "-o", f"{name}.pdf", "--reason", REASON)
        return built, (self.folder / f"{name}.pdf").read_bytes()


def samples(source, release):
    """Each sample's name and bytes."""
    for role, name in NAMES.items():
        release.run("trial-certificate", name, "-o", f"{role}.p12")
        yield f"trusted/{role}.pem", (release.folder / f"{role}.pem").read_bytes()
    keys = {role: read_key(release.folder / f"{role}.p12", "") for role in NAMES}
    for language in VERDICTS:
        release.write("earlier.toml", "beam", "A", BEAM.format(load=90))
        built, signed = release.book(f"beam-{language}", language, BEAM.format(load=100.62), "--since", "earlier.toml")
        yield f"beam-{language}.pdf", signed
        for edit, twin in twins(built, language).items():
            for role, key in keys.items():  # as another tool would, since `sign` refuses
                twin = add_signature(twin, role, key, language=language, reason=REASON, failing=True)
            yield f"twins/beam-{language}-{edit}.pdf", twin
    for number, project in enumerate(example_projects(source), 1):
        for name, path in project["files"].items():
            shutil.copyfile(path, release.folder / name)
        name = f"kinds-{number}-{language_of(number)}"
        yield f"{name}.pdf", release.book(name, language_of(number), project["text"])[1]


def main(source=ROOT):
    source = Path(source).resolve()
    with TemporaryDirectory() as folder:
        release = Release(source, Path(folder))
        home = SAMPLES / release.run("--version").split()[-1]
        if home.exists():
            raise SystemExit(f"{home} is there already, and stored samples are never made again")
        made = dict(samples(source, release))
    for name, data in made.items():
        (home / name).parent.mkdir(parents=True, exist_ok=True)
        (home / name).write_bytes(data)
    print(f"Wrote {len(made)} files, {sum(map(len, made.values())) / 1e6:.1f} MB, in {home}")


if __name__ == "__main__":
    main(*sys.argv[1:])
