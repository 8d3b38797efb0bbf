-- A zoom is a centre and a span. Try --set zoom=1 for the whole set, or --set zoom=1e5.
local zoom = fl.param("zoom", 250, { min = 0.5, max = 1e12, help = "magnification" })

fl.mandelbrot {
  width = 1200, height = 750, samples = 2, iterations = 2000,
  center = { -0.743643887037151, 0.131825904205330 }, span = 4 / zoom,
}:colorize {}:save("mandelbrot.png")
