"""`python -m etti_xl` is the etti-xl command."""

import sys

from etti_xl.cli import main

sys.exit(main())
