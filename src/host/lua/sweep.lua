-- `--sweep`: the recipe once for each value, on the same noise, as one labelled contact sheet.
local classes = require "classes"
local errors = require "errors"
local native = require "native"
local recipe = require "recipe"
local run = require "run"
local saving = require "library.saving"
local sheet = require "sheet"

local MAX_CELLS, CELL_SIDE = 1024, 512

---@class Axis
---@field name string
---@field values string[]

---@param name string
---@param from number
---@param to number
---@param count number?
---@return string[]
local function spread(name, from, to, count)
  count = count and math.tointeger(count)
  if not count or count < 1 or count > MAX_CELLS or from - from ~= 0 or to - to ~= 0 then
    errors.raise_usage("--sweep %s: expected FROM:TO:COUNT, with a count up to %d", name, MAX_CELLS)
  end
  local values = {}
  for i = 1, count do
    local value = from + (to - from) * (i - 1) / math.max(count - 1, 1)
    -- A cell is made from its label's number, so that --set with it gives the same picture.
    values[i] = name == "seed" and ("%.0f"):format(value) or ("%.12g"):format(value)
    if math.abs(to - from) > 1e-3 * count * math.abs(value) and name ~= "seed" then
      values[i] = ("%.6g"):format(value)
    end
  end
  return values
end

---@param text string  NAME=FROM:TO:COUNT or NAME=A,B,C
---@return Axis
local function parse_axis(text)
  local name, list = text:match "^(.-)=(.*)$"
  local from, to, count = list:match "^([^:,]+):([^:,]*):?([^,]*)$"
  if tonumber(from or "") then
    return { name = name, values = spread(name, tonumber(from), tonumber(to) or 0 / 0, tonumber(count)) }
  end
  local values = {}
  -- Commas inside brackets belong to the value, as in band(4,16).
  for value in list:gsub("%b()", function(inside)
    return inside:gsub(",", "\0")
  end):gmatch "[^,]+" do
    values[#values + 1] = value:gsub("%z", ","):match "^%s*(.-)%s*$"
  end
  if #values == 0 then
    errors.raise_usage("--sweep %s: expected FROM:TO:COUNT, or values with commas between", name)
  end
  return { name = name, values = values }
end

---@class Cell: Variation
---@field label string

---@param axes Axis[]
---@return Cell[]
local function list_cells(axes)
  local across, down = axes[1], axes[2] or { values = { false } }
  if across.name == down.name then
    errors.raise_usage("--sweep: '%s' is swept twice", across.name)
  elseif #across.values * #down.values > MAX_CELLS then
    errors.raise_usage("--sweep: a sheet has at most %d cells", MAX_CELLS)
  end
  local cells = {}
  for _, row_value in ipairs(down.values) do
    for _, column_value in ipairs(across.values) do
      local cell, labels = { settings = {} }, {}
      for i, value in ipairs { column_value, row_value or nil } do
        labels[i] = ("%s = %s"):format(axes[i].name, value:match "^/.*/(.*)" or value)
        if axes[i].name == "seed" then
          cell.seed = value
        else
          cell.settings[axes[i].name] = value
        end
      end
      cell.label = table.concat(labels, ", ")
      cells[#cells + 1] = cell
    end
  end
  return cells
end

---The recipe's first picture for one cell, no larger than a cell.
---@param cell Cell
---@return userdata picture, string name
local function render_cell(cell)
  local picture, name
  function cell.capture(save)
    if not picture or run.wanted_save == save.number then
      picture, name = save.picture(), save.name
    end
    if save.number == (run.wanted_save or 1) then
      recipe.stop()
    end
  end
  recipe.execute_until_stopped(cell)
  if not picture then
    error(("%s saves no picture for %s, so there is nothing to sweep"):format(run.name, cell.label), 0)
  end
  local shrink = CELL_SIDE / math.max(picture.width, picture.height)
  if picture.height == 1 and picture.width > 1 and classes.of(picture) == "field" then
    picture = picture:plot { width = CELL_SIDE, height = CELL_SIDE // 2 }
  elseif shrink < 1 then
    local function side(length)
      return math.max(math.floor(length * shrink + 0.5), 1)
    end
    picture = picture:resize(side(picture.width), side(picture.height))
  end
  return picture, name
end

return function()
  local axes = {}
  for i, text in ipairs(run.sweeps) do
    axes[i] = parse_axis(text)
  end
  local cells, pictures, labels, name = list_cells(axes), {}, {}, nil
  native.begin_progress(#cells)
  for i, cell in ipairs(cells) do
    local picture, saved_as = render_cell(cell)
    pictures[i], labels[i], name = picture, cell.label, name or saved_as
    native.step_progress()
  end
  native.end_progress()
  local columns = (axes[2] or #cells <= 4) and #axes[1].values or nil
  local stem = name:match "([^/]*)$":gsub("%.[^.]*$", ""):gsub("^%-$", "picture")
  local whole = sheet.draw { pictures = pictures, labels = labels, columns = columns }
  saving.write_own(whole, stem .. "-sweep.png")
end
