-- fl.param, and the values that the command line gives it.
local api = require "api"
local checks = require "types"
local errors = require "errors"
local names = require "names"

local params = {}

---@class Param: Parameter
---@field value any
---@field step number?

---The recipe's parameters, in order and by name.
---@type Param[]|table<string, Param>
params.declared = {}

---@type table<string, string>
local settings = {}

---Starts a run.
---@param given table<string, string>
function params.reset(given)
  params.declared, settings = {}, given
end

local BOOLEANS = { ["true"] = true, yes = true, on = true, ["1"] = true }
for _, word in ipairs { "false", "no", "off", "0" } do
  BOOLEANS[word] = false
end

---@param param Param
---@param text string
---@return any
local function parse(param, text)
  if param.type == "number" or param.type == "integer" then
    return tonumber(text) or text
  elseif param.type == "boolean" and BOOLEANS[text:lower()] ~= nil then
    return BOOLEANS[text:lower()]
  end
  return text
end

---@param param Param
---@return string
function params.expected(param)
  local expected = checks.types[param.type].expected
  return type(expected) == "string" and expected or expected(param)
end

---@param param Param
---@param text string
---@return any
local function set_value(param, text)
  local value, advice = checks.types[param.type].convert(parse(param, text), param)
  if value == nil then
    local problem = ("it must be %s, not '%s'"):format(params.expected(param), text)
    errors.raise_usage("--set %s: %s%s", param.name, problem, advice or "")
  end
  return value
end

local INFERRED = { number = "number", boolean = "boolean", string = "text" }

---@param args table<string, any>
---@param label string
---@return any
local function declare(args, label)
  if not args.name:find "^[%a_][%w_%-]*$" then
    errors.raise("%s: a name has letters, digits, _ and -, not %s", label, checks.show(args.name))
  end
  if params.declared[args.name] then
    return params.declared[args.name].value
  end
  local param = args
  param.type = args.type or args.choices and "choice" or INFERRED[type(args.default)]
  if not param.type then
    errors.raise("%s: the default must be a number, a boolean or a string", label)
  end
  param.value = api.check(param, param.default, label, "the default of")
  if settings[param.name] then
    param.value = set_value(param, settings[param.name])
  end
  params.declared[param.name] = param
  table.insert(params.declared, param)
  return param.value
end

checks.types.texts = {
  expected = "a list of strings",
  convert = function(value)
    return checks.list(value, checks.types.text.convert)
  end,
}

api.declare {
  name = "fl.param",
  help = "A value that `--set` can change.",
  arguments = {
    { "name", "text", "Its name on the command line." },
    { "default", "any", "Its value unless it is set." },
  },
  options = {
    { "help", "text", "What it does.", optional = true },
    { "min", "number", "The lowest value allowed.", optional = true },
    { "max", "number", "The highest value allowed.", optional = true },
    { "choices", "texts", "The only values allowed.", optional = true },
    {
      "type",
      "choice",
      "What it takes, if the default does not show that.",
      choices = { "number", "integer", "boolean", "text" },
      optional = true,
    },
  },
  returns = "any",
  run = declare,
}

---Refuses a setting that no parameter took.
function params.check_settings()
  for _, name in ipairs(names.sorted(settings)) do
    if not params.declared[name] then
      local known = names.sorted(params.declared)
      local nearest = names.nearest(name, known)
      errors.raise_usage(
        "--set %s: the recipe has no such parameter%s; %s",
        name,
        nearest and names.advice(name, known) or "",
        #known > 0 and "it has: " .. table.concat(known, ", ") or "it has none"
      )
    end
  end
end

return params
