"""Alignments and G2 blends for FreeCAD. All geometry comes from the package spiral-curves."""
