-- Asks for each path in the file args[1] once, and prints the requests per second.
local ffi = require("ffi")
ffi.cdef("int clock_gettime(int, long[2]); void exit(int);")

local function now()
  local time = ffi.new("long[2]")
  ffi.C.clock_gettime(1, time)
  return tonumber(time[0]) + tonumber(time[1]) / 1e9
end

local paths, asked, answered, started = {}, 0, 0, nil

function init(args)
  for path in io.lines(args[1]) do paths[#paths + 1] = path end
end

function request()
  asked = asked + 1
  started = started or now()
  return wrk.format("GET", paths[asked] or "/healthz")
end

function response(status)
  answered = answered + 1
  if status ~= 200 then print("Non-2xx: " .. status) end
  if answered == #paths then
    print("Requests/sec: " .. answered / (now() - started))
    ffi.C.exit(0)
  end
end
