"""FreeCAD runs this at its start, if it has a display."""

import FreeCADGui

from spiral_freecad.workbench import SpiralWorkbench

FreeCADGui.addWorkbench(SpiralWorkbench())
