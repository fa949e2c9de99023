"""scikit-build-core, with one more step: the wheel gets the shared libraries that it needs."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from scikit_build_core import build


def __getattr__(hook: str) -> Any:
    return getattr(build, hook)


def build_wheel(
    wheel_directory: str,
    config_settings: dict[str, list[str] | str] | None = None,
    metadata_directory: str | None = None,
) -> str:
    """If AUDITWHEEL_PLAT names a tag, the wheel must earn it."""
    platform = os.environ.get("AUDITWHEEL_PLAT")
    with tempfile.TemporaryDirectory() as scratch:
        bare = Path(scratch, build.build_wheel(scratch, config_settings, metadata_directory))
        # auditwheel gives each copy a name of its own, so it cannot clash with another package's.
        repaired = Path(scratch, "repaired")
        command = [sys.executable, "-m", "auditwheel", "repair", "-w", str(repaired), str(bare)]
        if platform:
            command += ["--plat", platform, "--only-plat"]
        if subprocess.run(command, check=bool(platform)).returncode == 0:
            (wheel,) = repaired.glob("*.whl")
        else:
            print("warning: this wheel needs the libraries of this machine", file=sys.stderr)
            wheel = bare
        shutil.copy(wheel, wheel_directory)
    return wheel.name
