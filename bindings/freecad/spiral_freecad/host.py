"""Hands curves and messages to FreeCAD."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import FreeCAD
import numpy as np
import Part

import spiral


def shape_of(curve: spiral.Curve3, scale: float = 1) -> Any:
    """Its points and its parameter are multiplied by `scale`. A curve with kinks is a wire, which FreeCAD can sweep."""
    degree, points, weights, knots = curve.data()
    distinct, repeats = np.unique(knots * scale, return_counts=True)
    poles = [FreeCAD.Vector(*point) for point in (points * scale).tolist()]
    spline = Part.BSplineCurve()
    given = [] if weights is None else [weights.tolist()]
    spline.buildFromPolesMultsKnots(poles, repeats.tolist(), distinct.tolist(), False, degree, *given)
    kinks = distinct[1:-1][repeats[1:-1] >= degree].tolist()
    return spline.toShape().split(kinks) if kinks else spline.toShape()


def add_property(target: Any, kind: str, name: str, value: object, help_text: str, *, fixed: bool = False) -> None:
    target.addProperty(f"App::Property{kind}", name, "Spiral", help_text)
    setattr(target, name, value)
    if fixed:
        target.setEditorMode(name, ["ReadOnly"])


@contextmanager
def one_step(document: Any, name: str) -> Iterator[None]:
    """Makes its changes one step to undo. If it fails, the objects that it added are gone."""
    before = {own.Name for own in document.Objects}
    document.openTransaction(name)
    try:
        yield
    except Exception:
        # A script's document may have no undo.
        for added in {own.Name for own in document.Objects} - before:
            document.removeObject(added)
        document.abortTransaction()
        raise
    document.commitTransaction()


def show_refusal(title: str, error: Exception) -> None:
    FreeCAD.Console.PrintError(f"{title}: {error}\n")
    if FreeCAD.GuiUp:
        from PySide import QtCore, QtGui

        box = QtGui.QMessageBox(QtGui.QMessageBox.Warning, title, str(error))
        # A message may quote a file, and must not be taken for HTML.
        box.setTextFormat(QtCore.Qt.PlainText)
        box.exec_()
