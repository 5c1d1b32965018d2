"""Opens this result in ParaView, warped and coloured, with the load curve beside it.

    paraview --script=show.py            to look at it, from this folder
    pvpython show.py picture.png [STEP]  to save a picture of the peak, or of a step
"""

import json
import re
import sys
from pathlib import Path

from paraview import simple as pv

GREYS = ((0.9, 0.9, 0.9), (0.1, 0.1, 0.1))
STATES = {"elastic": "0072b2", "softening": "56b4e9", "sliding": "f0b400", "separated": "c8281e"}  # 1 to 4
SYMBOLS = {"supports": "4d4d4d", "loads": "222222", "bars": "8a7a68", "wraps": "3a8f70"}  # parts -1 to -4
# Each field's colours, and the least value at which they end.
FIELDS = {
    "crack_width": (GREYS, 0.1),
    "principal_stress": (((0.9, 0.9, 0.9), (0.85, 0.5, 0.0)), 1e-3),
}
VERSION = tuple(int(number) for number in re.findall(r"\d+", str(pv.GetParaViewVersion()))[:2])
TWO_DIGITS = "{:.2g}" if VERSION >= (6, 1) else "%.2g"
# Once this filter has run, ParaView has put its own min and max in place of Python's, in this script too.
ROW_OF_THE_FRAME = """
import numpy
frame, table = self.GetInputDataObject(0, 0), self.GetInputDataObject(0, 1)
step = int(frame.GetInformation().Get(frame.DATA_TIME_STEP()) or 0)
row = step if step < table.GetNumberOfRows() else table.GetNumberOfRows() - 1
for name in ("displacement", "force"):
    output.RowData.append(numpy.full(2, table.GetValueByName(row, name).ToDouble()), name)
"""


def rgb(code):
    return [byte / 255.0 for byte in bytes.fromhex(code)]


folder = Path(globals().get("__file__", "show.py")).resolve().parent
summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
arguments = getattr(sys, "argv", [])[1:]
picture = next((word for word in arguments if word.lower().endswith(".png")), None)
wanted = next((int(word) for word in arguments if word.isdigit()), summary["peak_step"])

result = pv.PVDReader(registrationName="result", FileName=str(folder / "result.pvd"))
scene = pv.GetAnimationScene()
scene.UpdateAnimationUsingDataTimeSteps()
times = list(scene.TimeKeeper.TimestepValues) or [0.0]
now = min(times, key=lambda time: abs(time - wanted))
scene.AnimationTime = now
result.UpdatePipeline(now)

left, right, bottom, top, back, front = result.GetDataInformation().GetBounds()
size = max(right - left, top - bottom)
largest = max(result.PointData["displacement"].GetRange(-1)[1], 1e-9)
warped = pv.WarpByVector(registrationName="warped", Input=result, Vectors=["POINTS", "displacement"])
warped.ScaleFactor = max(0.03 * size / largest - 1.0, 0.0)  # the frames are deformed once already

view = pv.GetActiveViewOrCreate("RenderView")
lowest = result.CellData["part"].GetRange()[0]
groups = [(name, (-i, -i), []) for i, name in enumerate(SYMBOLS, start=1) if -i >= lowest]
groups += [("bodies", (0, 0), ["crack_width", "principal_stress"]), ("bond", (1, 1000), ["bond_state"])]
for name, parts, choices in groups:
    part = pv.Threshold(registrationName=name, Input=warped, Scalars=["CELLS", "part"])
    part.LowerThreshold, part.UpperThreshold = parts
    part.UpdatePipeline(now)
    shown = pv.Show(part, view)
    shown.Ambient, shown.Diffuse = 0.35, 0.7
    field = next((choice for choice in choices if choice in part.PointData.keys()), None)
    if field is None:
        shown.ColorArrayName = ["POINTS", ""]
        shown.DiffuseColor = shown.AmbientColor = rgb(SYMBOLS.get(name, "dddddd"))
        continue
    pv.ColorBy(shown, ("POINTS", field))
    colours = pv.GetColorTransferFunction(field)
    if field == "bond_state":
        colours.InterpretValuesAsCategories, colours.AnnotationsInitialized = 1, 1
        colours.Annotations = [word for i, state in enumerate(STATES, start=1) for word in (str(i), state)]
        colours.IndexedColors = [channel for code in STATES.values() for channel in rgb(code)]
        colours.NanColor, shown.InterpolateScalarsBeforeMapping = rgb("999999"), 0
    else:
        (low, high), least = FIELDS[field]
        colours.RGBPoints = [0.0, *low, max(part.PointData[field].GetRange()[1], least), *high]
    colours.AutomaticRescaleRangeMode = "Never"
    shown.SetScalarBarVisibility(view, True)
    legend = pv.GetScalarBar(colours, view)
    legend.Orientation, legend.WindowLocation, legend.RangeLabelFormat = "Horizontal", "Any Location", TWO_DIGITS
    legend.Position, legend.ScalarBarLength = [0.2 if name == "bodies" else 0.6, 0.07], 0.3

# A girder's plates are under it; a pull test's plate is on top.
tilt = 0.0 if front == back else -0.45 if summary["kind"] == "girder" else 0.45
view.CameraPosition, view.CameraFocalPoint, view.CameraViewUp = (0.0, tilt, 1.0), (0.0, 0.0, 0.0), (0.0, 1.0, 0.0)
view.CameraParallelProjection = 1

layout = pv.GetLayout(view)
if layout is None:
    layout = pv.CreateLayout("bondfem")
    layout.AssignView(0, view)
layout.SplitHorizontal(0, 0.7)
chart = pv.CreateView("XYChartView")
layout.AssignView(2, chart)
if picture:
    layout.SetSize(1600, 600)
pv.Render(view)
view.ResetCamera()
across, up = view.ViewSize
view.CameraParallelScale = 0.58 * max((right - left) * up / max(across, 1), 1.4 * (top - bottom + front - back))

chart.BottomAxisTitle, chart.LeftAxisTitle, chart.ShowLegend = "displacement [mm]", "force [N]", 0
curve = pv.CSVReader(registrationName="curve", FileName=[str(folder / "curve.csv")])
dot = pv.ProgrammableFilter(registrationName="this step", Input=[result, curve], OutputDataSetType="vtkTable")
dot.Script = ROW_OF_THE_FRAME
for source, colour in ((curve, ["0.3", "0.3", "0.3"]), (dot, ["0.85", "0.35", "0"])):
    line = pv.Show(source, chart)
    line.AttributeType, line.UseIndexForXAxis, line.XArrayName = "Row Data", 0, "displacement"
    line.SeriesVisibility, line.SeriesColor = ["force"], ["force", *colour]
line.SeriesMarkerStyle, line.SeriesMarkerSize = ["force", "4"], ["force", "12"]

pv.SetActiveSource(part)
pv.SetActiveView(view)
pv.Render(chart)  # or the window shows it empty until the first click
pv.Render(view)
if picture:
    pv.SaveScreenshot(picture, layout)
