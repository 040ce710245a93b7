// Lets tests/browser script a page in Firefox: it evaluates what the test's server sends, and returns each result with the next request.
/* global fetch, addEventListener */

let thrown;
addEventListener("error", (event) => (thrown = event.message));
addEventListener("unhandledrejection", (event) => (thrown = String(event.reason)));

for (let result = {}; ; ) {
  const script = await (await fetch("/relay", { method: "POST", body: JSON.stringify(result) })).text();
  try {
    result = { value: (await (0, eval)(script)) ?? null, error: thrown };
  } catch (error) {
    result = { error: String(error) };
  }
  thrown = undefined;
}
