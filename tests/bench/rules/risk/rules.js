function decide(r) {
  const n = r.payments.length, counts = new Map(), flags = [];
  let total = 0, squares = 0, abroad = 0, outliers = 0, most = 0;
  for (const p of r.payments) {
    total += p.amount;
    if (p.country !== r.account.country) abroad++;
    if (p.merchant === "example.net") flags.push("blockedMerchant");
    const count = (counts.get(p.merchant) || 0) + 1;
    counts.set(p.merchant, count);
    most = Math.max(most, count);
  }
  const mean = total / n;
  for (const p of r.payments) squares += (p.amount - mean) * (p.amount - mean);
  const spread = Math.sqrt(squares / n);
  for (const p of r.payments) if (p.amount > mean + 3 * spread) outliers++;
  if (total > r.account.limit) flags.push("overLimit");
  if (most > 4) flags.push("repeated");
  return {score: 30 * outliers + 5 * abroad + 10 * flags.length, flags, meanCents: Math.round(mean * 100), spreadCents: Math.round(spread * 100)};
}
