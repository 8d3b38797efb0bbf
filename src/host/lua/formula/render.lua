-- Turns a per-pixel function into a picture: compiled if it can be, else by the interpreter.
local api = require "api"
local classes = require "classes"
local errors = require "errors"
local native = require "native"
local run = require "run"

local render = {}

---See formula/formula.h.
---@class Shape
---@field width integer
---@field height integer
---@field planes integer
---@field mapped userdata[]
---@field tile integer

---@param fn function
---@param shape Shape
---@return Program
local function compile(fn, shape)
  local count = 2
  for _, picture in ipairs(shape.mapped) do
    count = count + (classes.of(picture) == "image" and 4 or 1)
  end
  local steps, outputs = require("formula.translate").formula(fn, count, shape.planes)
  steps = require("formula.optimize").steps(steps, outputs)
  local program = require("formula.assemble").program(steps, outputs, shape.mapped)
  program.opaque = shape.planes == 4 and outputs[4].value == 1
  return setmetatable(program, { __index = shape })
end

---@param fn function
---@param shape Shape
---@param label string
---@return userdata
local function interpret(fn, shape, label)
  local pixel = -1
  local function finish(succeeded, problem, ...)
    if succeeded then
      return problem, ...
    elseif type(problem) == "string" and not errors.is_fatal(problem) then
      problem = ("%s, at pixel (%d, %d)"):format(problem, pixel % shape.width, pixel // shape.width)
    end
    error(problem, 0)
  end
  local function at_next_pixel(...)
    pixel = pixel + 1
    return finish(xpcall(fn, errors.explain, ...))
  end
  return api.core.interpreted_formula(setmetatable({ fn = at_next_pixel }, { __index = shape }), label)
end

local noted = {}

---@param fn function  takes and gives numbers, as formula/formula.h says
---@param shape Shape
---@param label string
---@return userdata
function render.formula(fn, shape, label)
  if not run.no_compile then
    local is_compiled, outcome = pcall(compile, fn, shape)
    if is_compiled then
      return api.core.compiled_formula(outcome, label)
    elseif not require("formula.context").is_refusal(outcome) then
      error(outcome, 0)
    elseif outcome.reason and not noted[outcome.position] then
      noted[outcome.position] = true
      local note = "note: %sthe function runs in the interpreter, slowly, because it %s"
      native.note(note:format(outcome.position, outcome.reason))
    end
  end
  return interpret(fn, shape, label)
end

return render
