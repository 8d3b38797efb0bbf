import subprocess

from measure import ROOT, Timing, gmic, row, show_peer, verdict

RECIPE = """
local k = fl.param("k", 1, { min = 0, max = 2.5 })
fl.plasma{size = 1024, falloff = fl.falloff.power(k)}:normalize():colormap("classic"):save("a.png")
"""


@row
def preview():
    """from moving a slider in Chromium until the new 1024x1024 plasma has arrived"""
    output = subprocess.check_output(["node", "tests/browser/latency.js", RECIPE], cwd=ROOT)
    arrived, decoded = map(float, output.split())
    print(f"  {'arrived':<26}{arrived:8.3f} s" + verdict(arrived <= 0.05, "50 ms"))
    print(f"  {'decoded by the browser':<26}{decoded:8.3f} s")
    peer = gmic("1024,1024,1,1 plasma 1,1,10 normalize 0,255 map 5 output gmic.png", runs=7)
    show_peer("G'MIC", peer, Timing(arrived, 0), target=4)
