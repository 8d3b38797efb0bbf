-- fl.complex. The arithmetic is in numbers/complex.lua.
local api = require "api"
local checks = require "types"
local classes = require "classes"

local class = classes.plain "complex"

checks.types.complex = {
  expected = "a finite complex number: fl.complex(re, im), { re, im } or a real number",
  ---Gives { re, im }.
  convert = function(value)
    if type(value) == "number" then
      value = { value, 0 }
    elseif classes.of(value) == "complex" then
      value = { value.re, value.im }
    end
    local pair, advice = checks.types.numbers.convert(value)
    return pair and #pair == 2 and pair or nil, advice
  end,
}

local complex = {}

---@param re number
---@param im number
---@return table
function complex.new(re, im)
  return setmetatable({ re = re + 0.0, im = im + 0.0 }, class.metatable)
end

api.fl.complex = complex.new

return complex
