import { html } from './markup.js';

export const STYLE = html`<style>
  :root {
    color-scheme: light dark;
    --page: #fff;
    --panel: #f5f6f8;
    --line: #d9dde3;
    --text: #1c2128;
    --soft: #59626e;
    --link: #0b5cc4;
    --write: #17703a;
    --change: #8a5300;
    --remove: #b3261e;
  }
  @media (prefers-color-scheme: dark) {
    :root {
      --page: #14171c;
      --panel: #1d2229;
      --line: #343c47;
      --text: #e4e8ee;
      --soft: #9ba6b4;
      --link: #7ab4ff;
      --write: #6fd394;
      --change: #e8b85c;
      --remove: #ff9088;
    }
  }
  body {
    display: grid;
    grid-template-columns: 15rem minmax(0, 60rem);
    gap: 2rem;
    margin: 0;
    background: var(--page);
    color: var(--text);
    font:
      15px/1.5 system-ui,
      sans-serif;
  }
  nav {
    position: sticky;
    top: 0;
    box-sizing: border-box;
    height: 100vh;
    padding: 1.5rem;
    overflow: auto;
    background: var(--panel);
  }
  nav a {
    display: block;
    padding: 0.15rem 0;
  }
  main {
    padding: 0.5rem 1.5rem 4rem 0;
  }
  nav,
  main {
    overflow-wrap: break-word;
  }
  a {
    color: var(--link);
    text-decoration: none;
  }
  a:hover {
    text-decoration: underline;
  }
  h2 {
    margin: 2rem 0 0.5rem;
  }
  h3 {
    margin: 0;
  }
  h4 {
    margin: 1rem 0 0.25rem;
  }
  p {
    margin: 0.25rem 0;
  }
  code {
    font:
      0.92em ui-monospace,
      monospace;
  }
  small,
  .rule,
  .summary {
    color: var(--soft);
    font-weight: normal;
  }
  .rule {
    padding: 0 0.35em;
    border: 1px solid var(--line);
    border-radius: 4px;
    font:
      12px ui-monospace,
      monospace;
  }
  details,
  article {
    margin: 0.5rem 0;
    padding: 0.5rem 1rem;
    border: 1px solid var(--line);
    border-radius: 6px;
  }
  article:target {
    border-color: var(--link);
    background: var(--panel);
  }
  summary {
    cursor: pointer;
  }
  .summary {
    margin-left: 0.75rem;
  }
  .method {
    display: inline-block;
    width: 4.5rem;
    color: var(--link);
    font-size: 13px;
  }
  .post {
    color: var(--write);
  }
  .put,
  .patch {
    color: var(--change);
  }
  .delete {
    color: var(--remove);
  }
  summary code span {
    display: inline-block;
    max-width: 100%;
  }
  details > div {
    scroll-margin-top: 8rem;
  }
  details:has(> :target) {
    border-color: var(--link);
  }
  dl {
    display: grid;
    grid-template-columns: fit-content(50%) minmax(0, 1fr);
    margin: 0.25rem 0;
  }
  dt,
  dd {
    min-width: 0;
    margin: 0;
    padding: 0.35rem 0;
    border-top: 1px solid var(--line);
  }
  dt {
    padding-right: 1.5rem;
    font-weight: bold;
  }
  dd > p:first-child {
    margin-top: 0;
  }
  ol {
    margin: 0;
    padding-left: 1.25rem;
  }
  li {
    margin: 0.5rem 0;
  }
  form {
    grid-column: 1 / -1;
    max-width: 28rem;
    padding: 0 1rem;
  }
  input,
  button {
    display: block;
    box-sizing: border-box;
    width: 100%;
    margin: 0.25rem 0 1rem;
    padding: 0.5rem;
    font: inherit;
  }
  @media (max-width: 48rem) {
    body {
      display: block;
    }
    nav {
      position: static;
      height: auto;
      max-height: 30vh;
      padding: 0.75rem 1rem;
    }
    main {
      padding: 0 0.5rem;
    }
    details,
    article {
      padding: 0.5rem;
    }
    .method {
      width: auto;
    }
    .summary {
      display: block;
      margin: 0;
    }
  }
  main,
  dd {
    container-type: inline-size;
  }
  @container (max-width: 36rem) {
    dl {
      display: block;
    }
    dt {
      padding: 0.35rem 0 0;
    }
    dd {
      padding-top: 0;
      border: 0;
    }
    dd dl {
      padding-left: 0.5rem;
      border-left: 2px solid var(--line);
    }
  }
</style>`;
