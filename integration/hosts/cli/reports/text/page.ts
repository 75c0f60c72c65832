import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import type { Graph } from '../../../../../transformer/index.js';
import { STYLE } from './page-style.js';

/** One HTML file that loads nothing. The user's names are in it only as JSON, and the script shows them only as text. */
export function pageText(graph: Graph): string {
  const script = bundleScript();
  const hash = createHash('sha256').update(script).digest('base64');
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="content-security-policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${hash}'">
<title>Beans and routes</title>
<style>${STYLE}</style>
<nav>
  <a id="home" href="#">Beans and routes</a>
  <input id="search" type="search" placeholder="Search by name, path or file" aria-label="Search" autofocus>
  <p id="found" role="status"></p>
  <ul id="results"></ul>
</nav>
<main>
  <header><h1 id="title"></h1><p id="about"></p></header>
  <div id="canvas" tabindex="0"></div>
  <footer>An arrow points to what is needed. A dashed one is a provider or an interceptor. Click a box to focus on it.</footer>
</main>
<script id="graph" type="application/json">${JSON.stringify(graph).replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</html>
`;
}

/** The page's own code with dagre, whose licence asks that its notice go with every copy. */
function bundleScript(): string {
  const notice = readFileSync(`${createRequire(import.meta.url).resolve('@dagrejs/dagre')}.LEGAL.txt`, 'utf8');
  const { outputFiles } = buildSync({
    entryPoints: [fileURLToPath(new URL('../page/main.js', import.meta.url))],
    bundle: true,
    minify: true,
    format: 'iife',
    target: 'es2022',
    legalComments: 'none',
    write: false,
  });
  return notice + outputFiles.map(({ text }) => text).join('');
}
