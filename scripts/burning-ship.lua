-- A colouring of your own, from a set's fields, can be anti-aliased too.
local ship = fl.escape {
  burning_ship = true, center = { -1.762, -0.034 }, span = 0.15,
  width = 1200, height = 750, iterations = 200, samples = 2,
}

ship:antialias(function(sample)
  local pixels_away = sample.distance / sample.spacing
  local glow = 1 / (1 + (pixels_away / 2) ^ 0.5)
  return (glow * (1 - sample.inside)):colormap("fire")
end):save("burning-ship.png")
