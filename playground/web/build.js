// Builds the page into ../built/site, or the folder that is given.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { argv, env } from "node:process";
import { brotliCompressSync, constants } from "node:zlib";
import { build } from "esbuild";

const site = argv[2] ?? "../built/site";
const examples = "../../examples";
const languages = { ".lisp": "lisp", ".tel": "telos", ".pas": "telos", ".idea": "idea" };

/** Returns the compiler and host as wasm, compressed, since a plain file server would not. */
function buildHost() {
  const folder = mkdtempSync(join(tmpdir(), "telos-page-"));
  try {
    const wasm = join(folder, "telos.wasm");
    execFileSync("go", ["build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", wasm, "./internal/worker"], {
      cwd: "..",
      env: { ...env, GOOS: "js", GOARCH: "wasm" },
      stdio: "inherit",
    });
    // A higher quality saves a few percent, and takes many times as long.
    const params = { [constants.BROTLI_PARAM_QUALITY]: 6, [constants.BROTLI_PARAM_LGWIN]: 24 };
    return brotliCompressSync(readFileSync(wasm), { params });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The examples that are folders, and the files of each in the order in which they load. */
const folders = {
  approval: ["expense.lisp"],
  library: ["books.tel", "catalogue.tel", "loans.tel", "desk.tel", "main.tel"],
  shop: ["report.lisp", "customer.csv", "order.csv"],
};

function readExample(name, folder, fileNames, input) {
  const files = fileNames.map((file) => ({
    name: file,
    text: readFileSync(join(folder, file), "utf8"),
    ...(!languages[extname(file)] && { data: true }),
  }));
  return { name, language: languages[extname(fileNames[0])], files, input };
}

/** Lists the examples that are one file and need no flags, and then the folders. */
function readExamples() {
  const single = readdirSync(examples).sort().flatMap((file) => {
    const beside = (extension) => join(examples, file.slice(0, -extname(file).length) + extension);
    if (!languages[extname(file)] || existsSync(beside(".flags"))) return [];
    return [readExample(file, examples, [file], existsSync(beside(".in")) ? readFileSync(beside(".in"), "utf8") : "")];
  });
  return [...single, ...Object.entries(folders).map(([name, files]) => readExample(name, join(examples, name), files, ""))];
}

const host = buildHost();
const goRoot = execFileSync("go", ["env", "GOROOT"], { encoding: "utf8" }).trim();
rmSync(join(site, "telos.wasm.gz"), { force: true }); // an earlier build's, which the binary would embed
mkdirSync(site, { recursive: true });
writeFileSync(join(site, "telos.wasm.br"), host);
copyFileSync("node_modules/brotli-dec-wasm/pkg/brotli_dec_wasm_bg.wasm", join(site, "brotli.wasm"));
await build({
  entryPoints: { page: "src/page.ts", worker: "src/worker/worker.ts", style: "src/style/page.css" },
  outdir: site,
  bundle: true,
  minify: true,
  logOverride: { "empty-import-meta": "silent" }, // the decoder of Brotli looks there only if it is not given its wasm
  target: ["es2022", "chrome112", "firefox117", "safari16.5"],
  alias: { "go-runtime": join(goRoot, "lib/wasm/wasm_exec.js") },
  define: {
    EXAMPLES: JSON.stringify(readExamples()),
    HOST_SIZE: String(host.length),
    BUILD: JSON.stringify(createHash("sha256").update(host).digest("hex").slice(0, 12)),
  },
});
for (const file of ["index.html", "icon.svg"]) copyFileSync(join("src", file), join(site, file));
