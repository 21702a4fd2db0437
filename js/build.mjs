// Builds the committed bundle and its licence notices. With --check, fails if they are out of date.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { build } from "esbuild";

const outdir = "../src/parsets_cluster/static";
const MOST_BYTES = 250_000;

const { outputFiles, metafile } = await build({
  entryPoints: [
    { in: "src/index.ts", out: "widget" },
    { in: "src/styles/index.css", out: "widget" },
  ],
  banner: { js: "/*! parsets-cluster, MIT licence. Includes D3, ISC licence, Copyright Mike Bostock. */" },
  bundle: true,
  format: "esm",
  metafile: true,
  minify: true,
  outdir,
  preserveSymlinks: true,
  target: ["es2022", "chrome100", "firefox100", "safari16"],
  write: false,
});

const packages = new Set(
  Object.values(metafile.outputs)
    .flatMap((output) => Object.keys(output.inputs))
    .flatMap((path) => path.match(/node_modules\/([^/]+)/)?.[1] ?? []),
);
const notices = [...packages]
  .sort()
  .map((name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8").trim()}\n`);
const files = new Map(outputFiles.map((file) => [basename(file.path), file.text]));
const bytes = outputFiles.reduce((total, file) => total + file.contents.length, 0);
files.set("NOTICES.txt", ["widget.js includes the following packages.\n", ...notices].join("\n---\n\n"));

if (bytes > MOST_BYTES) throw new Error(`The bundle is ${bytes} bytes, over the limit of ${MOST_BYTES}.`);
mkdirSync(outdir, { recursive: true });
for (const [name, text] of files) {
  const path = `${outdir}/${name}`;
  if (!process.argv.includes("--check")) writeFileSync(path, text);
  else if (!existsSync(path) || readFileSync(path, "utf8") !== text) {
    throw new Error(`${name} is out of date. Run "make bundle" and commit the result.`);
  }
}
console.log(`The bundle is current: ${bytes} bytes.`);
