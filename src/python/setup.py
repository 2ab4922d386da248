"""Builds topofm's archive with Maven, and puts it into the wheel."""

import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

from setuptools import setup
from setuptools.command.build_py import build_py

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # Before setuptools 70.
    from wheel.bdist_wheel import bdist_wheel

ROOT = Path(__file__).resolve().parents[2]
VERSION = ElementTree.parse(ROOT / "pom.xml").findtext("{*}version")


class WithArchive(build_py):
    def run(self):
        super().run()
        maven = shutil.which("mvn")
        if maven is None:
            raise SystemExit("Maven is not on the PATH. Fix: install JDK 17 and Maven 3.8, or newer ones.")
        target = ROOT / "target" / "wheel"
        flags = ["-B", "-q", "-Dmaven.test.skip", f"-Dtopofm.target={target}"]
        subprocess.run([maven, *flags, "package"], cwd=ROOT, check=True)
        archive = Path(self.build_lib, "topofm", "archive")
        shutil.rmtree(archive, ignore_errors=True)
        shutil.copytree(target / "dist" / f"topofm-{VERSION}", archive)


class ForThisPlatform(bdist_wheel):
    """The jars hold one platform's native code, and none of it is Python's."""

    def get_tag(self):
        pure, self.root_is_pure = self.root_is_pure, False
        platform = super().get_tag()[2]
        self.root_is_pure = pure
        return "py3", "none", platform


setup(version=VERSION, cmdclass={"build_py": WithArchive, "bdist_wheel": ForThisPlatform})
