"""Builds the jar with Maven, and puts it into the package with the launcher and its settings."""

import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class JarHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root, maven = Path(self.root), shutil.which("mvn")
        if maven is None:
            raise RuntimeError("Building Schwarz needs JDK 17 and Maven, but mvn is not on the PATH. Install them, or install a wheel.")
        subprocess.run([maven, "--batch-mode", "--quiet", "-Dquick", "-Dmaven.test.skip", "package"], cwd=root, check=True)
        folder = root / "python/schwarz/lib"
        folder.mkdir(exist_ok=True)
        for name in ("spark-job/target/schwarz.jar", "schwarz", "config/jvm.options", "config/launch.options", "config/compiler.json"):
            shutil.copy(root / name, folder)
