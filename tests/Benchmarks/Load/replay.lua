-- Replays a file of requests from one wrk thread. Each line has a method, a path, a token and an encoding, with tabs.
-- Arguments: FILE SECONDS CONNECTIONS [FIRST [once|cycle [strict]]]
local ffi = require("ffi")
ffi.cdef [[
  typedef struct { long seconds, nanoseconds; } moment;
  int clock_gettime(int clock, moment *time);
  int getpid(void);
  int kill(int process, int signal);
  void *signal(int signal, void *handler);
]]
local MONOTONIC, SIGINT, IGNORE = 1, 2, ffi.cast("void *", 1)

local moment = ffi.new("moment")
local function now()
  ffi.C.clock_gettime(MONOTONIC, moment)
  return tonumber(moment.seconds) + tonumber(moment.nanoseconds) / 1e9
end

local worker
function setup(thread)
  worker = thread
end

local requests, seconds, connections, first, once = {}
function init(args)
  seconds, connections, first, once = tonumber(args[2]), tonumber(args[3]), tonumber(args[4] or 0), args[5] == "once"
  for line in io.lines(args[1]) do
    local method, path, token, encoding = line:match("^(.-)\t(.-)\t(.-)\t(.*)$")
    requests[#requests + 1] = wrk.format(method, path, {
      Authorization = token ~= "" and "Bearer " .. token or nil,
      ["Accept-Encoding"] = encoding ~= "" and encoding or nil,
    })
  end

  -- wrk counts statuses from 400 on by itself. Seeing the others makes it copy each answer, on the cores being measured.
  unexpected = 0
  if args[6] == "strict" then
    response = function(status)
      if status < 200 or status > 299 then unexpected = unexpected + 1 end
    end
  end

  -- wrk installs its handler only after it has started this thread.
  ffi.C.signal(SIGINT, IGNORE)
end

local sent, idle, checked, began = 0, 0
function request()
  -- wrk parses the first request that it is given, and does not send it.
  if not checked then
    checked = true
    return requests[1]
  end

  began = began or now()
  if now() - began < seconds and not (once and sent == #requests) then
    sent = sent + 1
    return requests[(first + sent - 1) % #requests + 1]
  end

  -- An empty request parks its connection. Once all are parked, no answer or write is still under way.
  idle = idle + 1
  if idle == connections then
    elapsed = now() - began
    wrk.thread:stop()
    ffi.C.kill(ffi.C.getpid(), SIGINT)
  end
  return ""
end

function done(summary, latency)
  local errors = summary.errors
  print(string.format(
    'result {"answers":%d,"seconds":%f,"p50":%f,"p99":%f,"badStatuses":%d,"socketErrors":%d}',
    summary.requests, worker:get("elapsed") or 0, latency:percentile(50) / 1000, latency:percentile(99) / 1000,
    math.max(errors.status, worker:get("unexpected")), errors.connect + errors.read + errors.write + errors.timeout))
end
