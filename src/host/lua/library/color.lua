-- Colours, as lists of red, green, blue and alpha in 0..1.
local checks = require "types"

local color = {}

---@param digits string
---@return number[]?
local function from_hex(digits)
  if #digits == 3 or #digits == 4 then
    digits = digits:gsub(".", "%0%0")
  end
  if #digits ~= 6 and #digits ~= 8 then
    return nil
  end
  local channels = { 0, 0, 0, 1 }
  for i = 1, #digits // 2 do
    channels[i] = tonumber(digits:sub(2 * i - 1, 2 * i), 16) / 255
  end
  return channels
end

---@param spec any
---@return number[]?, string?
function color.parse(spec)
  if type(spec) == "string" then
    return from_hex(spec:match "^#(%x+)$" or "")
  end
  local channels, advice = checks.types.numbers.convert(spec)
  if not channels or #channels < 3 or #channels > 4 then
    return nil, advice
  elseif math.min(table.unpack(channels)) < 0 or math.max(table.unpack(channels)) > 1 then
    return nil, " with a channel outside 0..1"
  end
  channels[4] = channels[4] or 1
  return channels
end

checks.types.color = {
  expected = 'a colour, such as "#ff8800" or { 1, 0.5, 0 }',
  convert = color.parse,
}

return color
