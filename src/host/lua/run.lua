-- What the command line asked of this run. main.lua fills it in; see host/host.h.

---@class Run
---@field name string
---@field source string
---@field guessed_encoding boolean
---@field seed string?
---@field settings string[]
---@field trusted boolean
---@field no_compile boolean
return {}
