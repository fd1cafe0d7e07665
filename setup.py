"""Builds the library and the command with CMake, and puts them in the wheel. CMAKE_ARGS adds options."""

import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext


class BuildWithCMake(build_ext):
    def run(self) -> None:
        subprocess.run(["cmake", "-B", "build", *shlex.split(os.environ.get("CMAKE_ARGS", ""))], check=True)
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", str(len(os.sched_getaffinity(0))))
        subprocess.run(["cmake", "--build", "build", "-j", jobs, "--target", "farsim", "farsim_api"], check=True)
        for name in ("farsim", "libfarsim.so"):
            shutil.copy(Path("build/python/farsim", name), Path(self.build_lib, "farsim", name))


setup(
    version=re.findall(r"project\(farsim VERSION (\S+)", Path("CMakeLists.txt").read_text())[0],
    ext_modules=[Extension("farsim.libfarsim", [])],  # Makes it a wheel for this platform.
    cmdclass={"build_ext": BuildWithCMake},
    options={"build": {"build_base": "build/wheel"}},
)
