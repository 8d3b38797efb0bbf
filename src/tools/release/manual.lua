-- fractlua --help | lua manual.lua TEMPLATE VERSION: prints the man page.
local template, version = assert(io.open(arg[1])):read "a", arg[2]

---@param text string
---@return string
local function roff(text)
  return (text:gsub("\\", "\\e"):gsub("%-", "\\-"))
end

local synopsis, options = {}, {}
for line in io.lines() do
  local usage = line:match "^Usage: fractlua (.*)" or line:match "^ +fractlua (.*)"
  local flag, rest = line:match "^  (%-%S+) (.*)"
  if usage then
    synopsis[#synopsis + 1] = ".B fractlua\n" .. roff((usage:gsub("  +", " ")))
  elseif flag then
    local value, help = rest:match "^([^%l ]*) *(.*)"
    local tag = value == "" and ".B %s" or '.BI %s " %s"'
    local sentence = help:gsub("^%l+ ", function(word)
      return (word:gsub("^.", string.upper))
    end)
    options[#options + 1] = (".TP\n%s\n%s."):format(tag:format(roff(flag), value), roff(sentence))
  end
end
assert(#synopsis > 0 and #options > 0, "expected the output of fractlua --help")

io.write((template:gsub("@(%u+)@", {
  VERSION = version,
  SYNOPSIS = table.concat(synopsis, "\n.br\n"),
  OPTIONS = table.concat(options, "\n"),
})))
