"""The Spiral workbench, with its one command. The package spiral is loaded only when that runs."""

import FreeCAD
import FreeCADGui


class BlendCommand:
    def GetResources(self) -> dict[str, str]:
        return {"MenuText": "G2 blend", "ToolTip": "Join two selected circles or lines with continuous curvature"}

    def IsActive(self) -> bool:
        return FreeCAD.ActiveDocument is not None

    def Activated(self) -> None:
        import spiral

        from .blend import make_blend
        from .host import show_refusal

        selection = FreeCADGui.Selection.getSelectionEx()
        links = [(own.Object, name) for own in selection for name in own.SubElementNames or [""]]
        try:
            if len(links) != 2:
                raise ValueError("select two edges, each a circle, an arc or a line")
            make_blend(FreeCAD.ActiveDocument, links[0], links[1])
        except (spiral.Error, ValueError) as error:
            show_refusal("Cannot blend", error)


class SpiralWorkbench(FreeCADGui.Workbench):  # type: ignore[misc]
    MenuText = "Spiral"
    ToolTip = "Transitions with continuous curvature"

    def Initialize(self) -> None:
        FreeCADGui.addCommand("Spiral_Blend", BlendCommand())
        self.appendMenu("Spiral", ["Spiral_Blend"])
        self.appendToolbar("Spiral", ["Spiral_Blend"])

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"
