-- The engine's entry point: one run of one recipe.
local api = require "api"
local checks = require "types"
local environment = require "environment"
local errors = require "errors"
local native = require "native"
local params = require "library.params"
local printing = require "printing"
local run = require "run"
local source = require "source"

for _, path in ipairs(native.embedded "src/host/lua/library/") do
  require("library." .. path:match "([%w_]+)%.lua$")
end

local EXIT_OK, EXIT_FAILED, EXIT_USAGE = 0, 1, 2

---Digits mean that integer, wrapping past 2^63 as hexadecimal does; anything else is a string.
---@param text string
---@return integer
local function parse_seed(text)
  local is_decimal = text:find "^[-+]?%d+$" and math.abs(tonumber(text)) <= 2 ^ 64
  local is_hexadecimal = text:find "^0[xX]%x+$" and #text <= 18
  return is_decimal and tonumber(text, 10)
    or is_hexadecimal and tonumber(text)
    or native.hash_text(text)
end

---@param name any
---@return any
local function require_module(name)
  if name == "fractlua" then
    return api.fl
  end
  errors.raise("module '%s' not found", name)
end

local function run_recipe()
  local settings = {}
  for _, setting in ipairs(run.settings) do
    local name, value = setting:match "^(.-)=(.*)$"
    settings[name] = value
  end
  checks.default_seed = parse_seed(run.seed or "1")
  params.reset(settings)
  environment.install(run.trusted, require_module)
  local chunk = source.compile(run.source, run.name)
  if run.guessed_encoding and source.uses_accents(run.source) then
    errors.warn("%s is not UTF-8, so its strings were read as Windows-1252", run.name)
  end
  chunk()
  params.check_settings()
  if native.files_written() == 0 and not printing.has_printed then
    native.note 'hint: the recipe saved nothing and printed nothing; end it with :save("name.png")'
  end
end

---@param given Run
---@return integer status, string? message
return function(given)
  for key, value in pairs(given) do
    run[key] = value
  end
  local succeeded, problem = xpcall(run_recipe, errors.explain)
  if succeeded then
    return EXIT_OK
  elseif errors.is_usage(problem) then
    return EXIT_USAGE, problem.text
  end
  return EXIT_FAILED, problem
end
