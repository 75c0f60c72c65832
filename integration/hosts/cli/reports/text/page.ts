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
  <strong>Beans and routes</strong>
  <input id="search" type="search" placeholder="Search by name, path or file" aria-label="Search" autofocus>
  <p id="found" role="status"></p>
  <ul id="results"></ul>
</nav>
<main>
  <header>
    <div id="bar">
      <h1 id="title"></h1>
      <a id="home" href="#">← Overview</a>
      <div id="zoom" role="group" aria-label="Zoom">
        <button id="zoom-out" aria-label="Zoom out">−</button>
        <output id="scale"></output>
        <button id="zoom-in" aria-label="Zoom in">+</button>
        <button id="fit">Fit</button>
      </div>
    </div>
    <p id="about"></p>
    <p id="notice" role="status"></p>
    <details id="reach" open><summary id="reach-count"></summary><ul id="routes"></ul></details>
  </header>
  <div id="canvas" tabindex="0"></div>
  <footer>An arrow points to what is needed. A dashed one is an interceptor, an aspect, a provider or a method list. Click a box to focus on it.</footer>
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
