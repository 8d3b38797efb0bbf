from measure import fractlua, row, show_ours

POINTS = """local canvas, x, y = fl.canvas{size = 1024, view = {-1.5, 1.5, -0.5, 0.5}}, 0, 0
for _ = 1, 5e6 do x, y = 1 - 1.4 * x * x + y, 0.3 * x; canvas:point(x, y) end
canvas:save("points.png")"""
SHEET = """local cells = {}
for i = 1, 2500 do cells[i] = {fl.plasma{size = 64, seed = i}, "seed " .. i} end
fl.grid(cells):save("sheet.png")"""


@row
def drawing():
    """a density plot from a Lua loop, a long curve and a large sheet, each saved as PNG"""
    show_ours(fractlua(POINTS, runs=3), name="5 million points")
    plot = 'fl.plasma{width = 1e6, height = 1}:plot():save("plot.png")'
    show_ours(fractlua(plot), name="plot of a million values")
    show_ours(fractlua(SHEET, runs=3), name="2500 labelled cells")
