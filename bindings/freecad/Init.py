"""FreeCAD runs this at its start, with or without a display."""

import FreeCAD

FreeCAD.addImportType("Alignments: LandXML, IFC, OpenDRIVE (*.xml *.landxml *.ifc *.xodr)", "spiral_freecad.importer")
