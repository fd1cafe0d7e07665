"""The command farsim, as pip installs it."""

import os
import sys

from .commands import PROGRAM


def main() -> None:
    os.execv(PROGRAM, [PROGRAM.name, *sys.argv[1:]])


if __name__ == "__main__":
    main()
