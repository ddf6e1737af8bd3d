"""Registers the workbench. FreeCAD runs this at every start, so all else waits until it is needed."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import FreeCADGui

from .document import views
from .resources import icon


class SheetMetalShopWorkbench(FreeCADGui.Workbench):
    MenuText = "Sheet Metal Shop"
    ToolTip = "Model sheet metal parts, and unfold them for cutting"
    Icon = icon("Workbench")

    def Initialize(self) -> None:
        from .gui.toolbars import set_up

        set_up(self)

    def Activated(self) -> None:
        from .gui.toolbars import arrange_window, show_dock

        arrange_window()
        show_dock(True)

    def Deactivated(self) -> None:
        from .gui.toolbars import show_dock

        show_dock(False)

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


def _attach_view_provider(obj: Any) -> None:
    from .gui.framing import look_when_restored
    from .gui.view_provider import ViewProvider, attach_view_provider

    was_saved_without_gui = obj.Document.Restoring and not isinstance(obj.ViewObject.Proxy, ViewProvider)
    if was_saved_without_gui:
        look_when_restored(obj.Document)
    attach_view_provider(obj)


def _project_in_turn(name: str, project: Callable[[], None]) -> None:
    from .gui.projection_queue import project_in_turn

    project_in_turn(name, project)


FreeCADGui.addWorkbench(SheetMetalShopWorkbench())
views.view_provider_makers.append(_attach_view_provider)
views.projection_queues.append(_project_in_turn)
