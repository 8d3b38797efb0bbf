-- The built-in palettes: each is a list of colours or stops, or a function that makes one.
local palettes = {
  gray = { "#000", "#fff" },
  clouds = { { 0, "#2a62b8" }, { 0.45, "#6fa6e6" }, { 0.7, "#dfeaf7" }, { 1, "#fff" } },
  fire = {
    { 0, "#000" },
    { 0.3, "#7a0c02" },
    { 0.55, "#e8490b" },
    { 0.8, "#ffc332" },
    { 1, "#fffbe6" },
  },
  terrain = {
    { 0, "#0a2248" },
    { 0.28, "#175a96" },
    { 0.4, "#58aecb" },
    { 0.4, "#e3d5a1" },
    { 0.44, "#8fb35c" },
    { 0.6, "#3c7a3d" },
    { 0.76, "#7d6b4a" },
    { 0.88, "#a8a19a" },
    { 0.95, "#fff" },
  },
}

---Justin Seyster's map. Each channel is straight between 0.3, 0.5 and 0.8, and where it is clamped.
---@param options { gain: number? }
---@return table[]
function palettes.classic(options)
  local gain = (options.gain or 510) / 255
  local reach = 1 / gain
  local places = { 0, 0.3, 0.5, 0.8, 1, reach, 1 - reach, 1.3 - reach }
  for _, middle in ipairs { 0.3, 0.5 } do
    table.insert(places, middle - reach)
    table.insert(places, middle + reach)
  end
  table.sort(places)
  local stops = {}
  for _, c in ipairs(places) do
    if c >= 0 and c <= 1 then
      local green = c < 0.8 and math.abs(c - 0.3) or 1.3 - c
      local channels = { math.min(c, 1 - c), green, math.abs(c - 0.5) }
      for i = 1, 3 do
        channels[i] = math.min(gain * channels[i], 1)
      end
      stops[#stops + 1] = { c, channels }
    end
  end
  return stops
end

return palettes
