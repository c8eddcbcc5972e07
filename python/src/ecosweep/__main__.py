"""`python -m ecosweep` is the program that the package drives."""

import os
import sys

from ._program import locate

if __name__ == "__main__":
    program = locate()
    os.execv(program, [program, *sys.argv[1:]])
