local function has(list, x)
  for _, item in ipairs(list) do if item == x then return true end end
  return false
end

function decide(r)
  local now, matched, denials, parts = unixtime(r.at), {}, {}, {}
  for _, g in ipairs(r.grants) do
    if has(r.user.roles, g.role) and has(g.actions, r.action) and
        r.resource.path:sub(1, #g.prefix) == g.prefix and unixtime(g.expires) > now then table.insert(matched, g.id) end
  end
  if #matched == 0 and r.resource.owner ~= r.user.id then table.insert(denials, "noGrant") end
  local outside = "@example.net"
  if r.user.email:lower():sub(-#outside) == outside then table.insert(denials, "outsider") end
  if r.resource.sensitive and not r.user.secondFactor then table.insert(denials, "needsSecondFactor") end
  for part in r.resource.path:gmatch("[^/]+") do table.insert(parts, part) end
  local hour = math.floor(now / 3600) % 24
  if r.action ~= "read" and has(parts, "production") and (hour < 8 or hour >= 18) then table.insert(denials, "outsideHours") end
  return {allow = #denials == 0, matched = matched, denials = denials, project = parts[2]:upper()}
end
