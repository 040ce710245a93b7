local function cents(x) return math.floor(x * 100 + 0.5) end
local function percent(c, p) return math.floor((c * p + 50) / 100) end
local function years(from, to) return math.floor((unixtime(to) - unixtime(from)) / 31557600) end

function decide(o)
  local c, sum, off, reasons, wine = o.customer, 0, 0, {}, false
  for _, it in ipairs(o.items) do
    sum = sum + cents(it.unitPrice) * it.qty + (it.giftWrap and 250 or 0)
    if it.sku:match("^[^-]*") == "WINE" then wine = true end
  end
  if c.email:lower():match("@(.*)") == "example.net" then table.insert(reasons, "blockedDomain") end
  if not o.shipTo.postalCode:match("^%d%d%d ?%d%d$") then table.insert(reasons, "badPostalCode") end
  if wine and (not c.birthDate or years(c.birthDate, o.placedAt) < 18) then table.insert(reasons, "underAge") end
  if c.isVip then off = off + 10 end
  local day = (math.floor(unixtime(o.placedAt) / 86400) + 4) % 7
  if day == 0 or day == 6 then off = off + 5 end
  off = off + tonumber(o.couponCode and o.couponCode:match("^SAVE(%d+)-") or 0)
  return {eligible = #reasons == 0, reasons = reasons, totalCents = sum - percent(sum, off), greeting = "hej " .. c.name:lower()}
end
