<?xml version="1.0" encoding="UTF-8" standalone="no" ?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>Sheet Metal Shop</name>
  <description>Model sheet metal parts or open other people's STEP files, and get flat patterns ready to cut.</description>
  <version>0.1.0</version>
  <date>2026-12-20</date>
  <maintainer email="sheet-metal-shop@example.invalid">Sheet Metal Shop</maintainer>
  <license file="LICENSE">LGPL-2.1-or-later</license>
  <url type="repository" branch="main">https://example.invalid/sheet-metal-shop</url>
  <url type="readme">https://example.invalid/sheet-metal-shop/README.md</url>
  <icon>resources/icons/Workbench.svg</icon>
  <freecadmin>0.20.2</freecadmin>
  <pythonmin>3.10</pythonmin>
  <content>
    <workbench>
      <classname>SheetMetalShopWorkbench</classname>
      <subdirectory>./</subdirectory>
      <freecadmin>0.20.2</freecadmin>
      <depend type="python">ezdxf</depend>
      <depend type="python" optional="true">scipy</depend>
      <depend type="python" optional="true">matplotlib</depend>
      <depend type="python" optional="true">openpyxl</depend>
      <depend type="python" optional="true">numba</depend>
      <tag>sheet metal</tag>
      <tag>unfold</tag>
      <tag>dxf</tag>
    </workbench>
  </content>
</package>
