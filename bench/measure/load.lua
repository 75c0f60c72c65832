-- Sends the requests of a file in turn, over and over. A line has a request's five parts, between tabs.
local requests = {}
local sent = 0

function init(args)
  for line in io.lines(args[1]) do
    local method, path, origin, authorization, body = line:match("^(.-)\t(.-)\t(.-)\t(.-)\t(.*)$")
    local headers = {}
    if origin ~= "" then headers["Origin"] = origin end
    if authorization ~= "" then headers["Authorization"] = authorization end
    if body ~= "" then headers["Content-Type"] = "application/json" end
    table.insert(requests, wrk.format(method, path, headers, body ~= "" and body or nil))
  end
end

function request()
  sent = sent + 1
  return requests[sent % #requests + 1]
end

function done(summary, latency)
  local errors = summary.errors
  local lost = errors.connect + errors.read + errors.write
  local report = '{ "answered": %d, "refused": %d, "lost": %d, "p99Microseconds": %d }'
  print(string.format(report, summary.requests, errors.status, lost, latency:percentile(99)))
end
