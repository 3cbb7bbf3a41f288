"""Fair curves, measured and converted to small NURBS with proved errors.

This is a thin layer over the C interface, with the names of its C++ layer.
spiral.h, beside this file, documents each call.
"""

from ._alignments import *
from ._calls import *
from ._curve import *
from ._curves import *
from ._drawings import *
from ._joins import *
from ._values import *

__version__ = version()
