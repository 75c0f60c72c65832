export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #fff; --panel: #f5f6f8; --ink: #1c2330; --soft: #586174; --line: #c9ced8;
  --bean: #eaf1fe; --route: #e6f6ec; --accent: #1f5fd1;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #14171d; --panel: #1c2029; --ink: #e6e9ef; --soft: #a0a8b8; --line: #414959;
    --bean: #1e2d4a; --route: #1b3628; --accent: #86b1ff;
  }
}
* { box-sizing: border-box; }
body {
  display: grid; grid-template: minmax(0, 1fr) / 19rem minmax(0, 1fr); height: 100vh; margin: 0;
  background: var(--page); color: var(--ink); font: 14px/1.4 system-ui, sans-serif;
}
a { color: inherit; text-decoration: none; }
p, h1 { margin: 0; overflow-wrap: anywhere; }
p, small, footer { color: var(--soft); }
nav, main { display: flex; flex-direction: column; min-height: 0; }
nav { gap: .6rem; padding: 1rem 1rem 0; background: var(--panel); border-right: 1px solid var(--line); }
nav strong, h1 { font-size: 1.15rem; font-weight: 600; }
input { padding: .5rem; font: inherit; border: 1px solid var(--line); border-radius: 6px; }
ul { margin: 0 -1rem; padding: 0; overflow-y: auto; list-style: none; }
li a { display: block; padding: .3rem 1rem; overflow-wrap: anywhere; }
li a:hover, li a:focus-visible { background: var(--bean); }
small { display: block; }
header, footer { padding: 1rem 1.25rem; }
header { border-bottom: 1px solid var(--line); }
#bar, #zoom { display: flex; align-items: center; gap: .4rem; }
#bar { flex-wrap: wrap; gap: .4rem 1rem; }
h1 { flex: auto; }
#home, button {
  padding: .25rem .7rem; background: var(--panel); color: inherit; font: inherit;
  border: 1px solid var(--line); border-radius: 6px; cursor: pointer;
}
#home:hover, button:hover { border-color: var(--accent); }
#scale { min-width: 2.6rem; text-align: center; }
#notice { color: var(--accent); }
summary { width: fit-content; margin-top: .4rem; cursor: pointer; }
#routes { display: flex; flex-wrap: wrap; gap: .3rem; max-height: min(5.4rem, 12vh); margin: .3rem 0 0; }
#routes a { padding: .1rem .6rem; background: var(--route); border-radius: 1rem; font: 12px/1.6 ui-monospace, monospace; }
#routes a:hover { color: var(--accent); }
#canvas { display: flex; flex: 1; overflow: auto; scrollbar-gutter: stable; }
svg { flex: none; margin: auto; font: 13px ui-monospace, monospace; }
svg text { fill: var(--ink); text-anchor: middle; dominant-baseline: central; white-space: pre; }
svg rect { fill: var(--bean); stroke: var(--line); }
svg .route rect { fill: var(--route); }
svg .more rect { fill: var(--page); stroke-dasharray: 4 3; }
svg .focus rect, svg a:hover rect { stroke: var(--accent); stroke-width: 2.5; }
svg polyline { fill: none; stroke: var(--soft); marker-end: url(#arrow); }
svg .provider, .aspect, .methods, svg .interceptor { stroke-dasharray: 5 4; }
svg marker { fill: var(--soft); }
@media (max-width: 700px) {
  body { grid-template: 35vh minmax(0, 1fr) / minmax(0, 1fr); }
  footer { display: none; }
}
`;
