-- From every way of writing a palette to the core's list of stops.
local api = require "api"
local checks = require "types"
local classes = require "classes"
require "library.color"
local errors = require "errors"
local names = require "names"
local palettes = require "data.palettes"

---@param list table[]  colours, or { position, colour } stops
---@return number[]
local function stops_of(list)
  local numbers, last = {}, 0
  for i, item in ipairs(list) do
    local is_stop = type(item) == "table" and #item == 2
    local position = is_stop and item[1] or (i - 1) / math.max(#list - 1, 1)
    if not checks.is_finite(position) or position < last or position > 1 then
      errors.raise("palette: stop %d must lie from %g to 1, not %s", i, last, checks.show(position))
    end
    local parameter = { name = tostring(i), type = "color" }
    local channels = api.check(parameter, is_stop and item[2] or item, "palette", "colour")
    numbers[#numbers + 1], last = position, position
    table.move(channels, 1, 4, #numbers + 1, numbers)
  end
  return numbers
end

---@param spec any
---@param options table
---@return any
local function build(spec, options)
  if type(spec) == "string" then
    local known = names.sorted(palettes)
    spec = names.find(palettes, spec)
      or errors.raise("unknown palette '%s'%s", spec, names.advice(spec, known))
    spec = type(spec) == "function" and spec(options) or spec
  end
  if classes.of(spec) == "palette" then
    return spec
  end
  return checks.is_table(spec) and #spec > 0 and api.core.palette { stops = stops_of(spec) } or nil
end

checks.types.palette = {
  expected = "a palette, its name, or a list of colours or stops",
  convert = function(spec)
    return build(spec, {})
  end,
}

api.declare {
  name = "fl.palette",
  help = "A palette from a name, a list of colours, or a list of `{ position, colour }` stops.",
  arguments = { { "spec", "any", "The palette." } },
  options = {
    { "gain", "positive", "For `classic`: the brightness. By default, 510.", optional = true },
  },
  returns = "palette",
  run = function(args, label)
    return build(args.spec, args)
      or api.check({ name = "spec", type = "palette" }, args.spec, label, "argument")
  end,
}

