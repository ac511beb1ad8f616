-- For wrk with one thread: sends a file's requests in turn, and counts the replies that fail.
-- Arguments: the file, in which a NUL ends each request; how many to skip; "status" or "size".
local requests, at, worker = {}, 0, nil
refused = 0

function setup(thread)
  worker = thread
end

function init(args)
  for text in assert(io.open(args[1], "rb")):read("*a"):gmatch("(%Z+)%z") do
    requests[#requests + 1] = text
  end
  at = tonumber(args[2])
  -- With this function, wrk keeps each body in memory. Without it, it counts statuses from 400.
  if args[3] == "status" then
    function response(status)
      if status ~= 200 then
        refused = refused + 1
      end
    end
  end
end

function request()
  at = at % #requests + 1
  return requests[at]
end

function done(summary)
  local errors = summary.errors
  print(string.format('{"replies": %d, "bytes": %.0f, "micros": %d, "refused": %d, "broken": %d}',
    summary.requests, summary.bytes, summary.duration, math.max(worker:get("refused"), errors.status),
    errors.connect + errors.read + errors.write + errors.timeout))
end
