function decide(r)
  local n, counts, flags = #r.payments, {}, {}
  local total, squares, abroad, outliers, most = 0, 0, 0, 0, 0
  for _, p in ipairs(r.payments) do
    total = total + p.amount
    if p.country ~= r.account.country then abroad = abroad + 1 end
    if p.merchant == "example.net" then table.insert(flags, "blockedMerchant") end
    local count = (counts[p.merchant] or 0) + 1
    counts[p.merchant] = count
    most = math.max(most, count)
  end
  local mean = total / n
  for _, p in ipairs(r.payments) do squares = squares + (p.amount - mean) * (p.amount - mean) end
  local spread = math.sqrt(squares / n)
  for _, p in ipairs(r.payments) do if p.amount > mean + 3 * spread then outliers = outliers + 1 end end
  if total > r.account.limit then table.insert(flags, "overLimit") end
  if most > 4 then table.insert(flags, "repeated") end
  return {score = 30 * outliers + 5 * abroad + 10 * #flags, flags = flags,
    meanCents = math.floor(mean * 100 + 0.5), spreadCents = math.floor(spread * 100 + 0.5)}
end
