const cents = x => Math.round(x * 100), percent = (c, p) => Math.floor((c * p + 50) / 100);
const years = (from, to) => Math.floor((Date.parse(to) - Date.parse(from)) / 31557600000);

function decide(o) {
  let c = o.customer, sum = 0, off = 0, reasons = [], wine = false;
  for (const it of o.items) {
    sum += cents(it.unitPrice) * it.qty + (it.giftWrap ? 250 : 0);
    if (it.sku.split("-")[0] === "WINE") wine = true;
  }
  if (c.email.toLowerCase().split("@")[1] === "example.net") reasons.push("blockedDomain");
  if (!/^\d{3} ?\d{2}$/.test(o.shipTo.postalCode)) reasons.push("badPostalCode");
  if (wine && (!c.birthDate || years(c.birthDate, o.placedAt) < 18)) reasons.push("underAge");
  if (c.isVip) off += 10;
  if ([0, 6].includes(new Date(o.placedAt).getUTCDay())) off += 5;
  const coupon = o.couponCode && /^SAVE(\d+)-/.exec(o.couponCode);
  if (coupon) off += +coupon[1];
  return {eligible: !reasons.length, reasons, totalCents: sum - percent(sum, off), greeting: "hej " + c.name.toLowerCase()};
}
