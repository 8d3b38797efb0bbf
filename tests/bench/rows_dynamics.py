"""Both sides iterate the same points to the same limits, and neither writes a file."""

from measure import fractlua, gmic, row, show_ours, show_peer


@row
def mandelbrot():
    """2048x2048 escape counts, 1000 iterations"""
    options = "size = 2048, view = {-2, 1, -1.5, 1.5}, iterations = 1000"
    ours = fractlua(f"print(fl.mandelbrot{{{options}}}.steps:stats().mean)")
    show_ours(ours)
    show_peer("G'MIC", gmic("2048,2048 mandelbrot -2,-1.5,1,1.5,1000"), ours, target=20)


@row
def newton():
    """2048x2048 basins and step counts of z^3 - 1, 200 iterations, to within 1e-6"""
    options = "size = 2048, view = {-2, 2, -2, 2}, iterations = 200, tolerance = 1e-6"
    ours = fractlua(f"print(fl.newton{{{options}}}.root:stats().mean)")
    show_ours(ours)
    # After the view: no rotation, Newton's method, the iterations and the tolerance.
    peer = gmic("2048,2048 newton_fractal -2,-2,2,2,0,1,200,1e-6")
    show_peer("G'MIC", peer, ours, target=20)
