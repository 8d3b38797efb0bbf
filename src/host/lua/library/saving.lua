-- The one way by which a recipe's pictures reach files.
local api = require "api"
local native = require "native"
local params = require "library.params"
local run = require "run"

local saving = {}

---One call of `save`, `save_tiles` or the like.
---@class Save
---@field name string  `write` must read it from here, as a remake may change it
---@field picture fun(): userdata  a field or image that stands for it in a sweep or a preview
---@field write fun(save: Save)
---@field number integer?  counts the run's saves from 1; filled in here
---@field position string?  the recipe's line; filled in here

---@alias Capture fun(save: Save)

local capture, count, waiting

---Writes now, with the recipe inside if the format can hold it.
---@param save Save
function saving.write(save)
  if not run.no_embed then
    require("provenance").attach(save.number)
  end
  save.write(save)
end

---@param save Save
local function deliver(save)
  return (capture or saving.write)(save)
end

---A mistyped --set must write nothing, and that is only certain once every name has met its
---parameter. Until then saves wait; their pictures cannot change meanwhile.
local function deliver_waiting()
  while waiting[1] and params.has_all_settings() do
    local save = table.remove(waiting, 1)
    local delivered, problem = pcall(deliver, save)
    if not delivered then
      local here = native.position()
      local names_here = type(problem) == "string" and problem:sub(1, #here) == here
      error(names_here and save.position .. problem:sub(#here + 1) or problem, 0)
    end
  end
end

---Starts a run of the recipe.
---@param new_capture Capture?
function saving.reset(new_capture)
  capture, count, waiting = new_capture, 0, {}
  params.on_declared = deliver_waiting
end

---@param save Save
function saving.request(save)
  count = count + 1
  save.number, save.position = count, native.position()
  if params.has_all_settings() then
    deliver(save)
  else
    waiting[#waiting + 1] = save
  end
end

---@return integer
function saving.count()
  return count
end

---Saves a picture that a command has made itself.
---@param picture userdata
---@param name string
function saving.write_own(picture, name)
  saving.reset(nil)
  picture:save(name)
end

api.wrap("picture:save", function(write, args, label)
  saving.request {
    name = args.name,
    picture = function()
      return args.picture
    end,
    write = function(save)
      args.name = save.name
      write(args, label)
    end,
  }
  return args.picture
end)

return saving
