function decide(r) {
  const now = new Date(r.at), matched = [], denials = [];
  for (const g of r.grants) {
    if (r.user.roles.includes(g.role) && g.actions.includes(r.action) &&
        r.resource.path.startsWith(g.prefix) && Date.parse(g.expires) > now.getTime()) matched.push(g.id);
  }
  if (!matched.length && r.resource.owner !== r.user.id) denials.push("noGrant");
  if (r.user.email.toLowerCase().endsWith("@example.net")) denials.push("outsider");
  if (r.resource.sensitive && !r.user.secondFactor) denials.push("needsSecondFactor");
  const parts = r.resource.path.split("/"), hour = now.getUTCHours();
  if (r.action !== "read" && parts.includes("production") && (hour < 8 || hour >= 18)) denials.push("outsideHours");
  return {allow: !denials.length, matched, denials, project: parts[2].toUpperCase()};
}
