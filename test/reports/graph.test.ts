import { describe, expect, test } from 'vitest';
import { build } from '../support/build.js';
import { HOSTILE, HOSTILE_SOURCE } from './hostile.js';
import { report, reportData, contextOf } from './subject.js';

const { graphOf } = reportData('graph');
const { mermaidText, dotText } = report('text/diagrams');

const subject = contextOf(
  build(`@Component export class Store {} @Component @Lazy export class Mailer {} @Component export class Apart {}
    @Interceptor export class Guard implements HandlerInterceptor { preHandle() { return true; } }
    @RestController export class Shop {
      constructor(store: Store, again: Provider<Store>, mailer: Provider<Mailer>) {}
      @GetMapping('/items/{id}') find() { return 'found'; }
    }`),
);

test('Mermaid', () => {
  expect(mermaidText(graphOf(subject))).toMatchInlineSnapshot(`
    "flowchart LR
      b0["store"]
      b1["mailer"]
      b2["apart"]
      b3["guard"]
      b4["shop"]
      r0(["GET /items/{id}"])
      r0 --> b4
      r0 -.->|interceptor| b3
      b4 --> b0
      b4 -.->|provider| b1
    "
  `);
});

test('DOT, around one bean', () => {
  expect(dotText(graphOf(subject, 'store'))).toMatchInlineSnapshot(`
    "digraph prewire {
      rankdir=LR;
      node [shape=box];
      b0 [label="store"];
      b4 [label="shop"];
      r0 [label="GET /items/{id}", style=rounded];
      r0 -> b4;
      b4 -> b0;
    }
    "
  `);
});

test('a crowded neighbourhood is cut short, and says by how much', () => {
  const nodes = Array.from({ length: 501 }, (_, index) => ({ id: `b${index}` }));
  const edges = nodes.slice(1).map(({ id }) => ({ from: id, to: 'b0' }));
  const view = report('page/neighbourhood').neighbourhoodOf({ nodes, edges }, nodes[0]);
  expect(view.nodes).toHaveLength(17);
  expect(view.overflows).toMatchObject([{ of: 'b0', side: 'users', hidden: 484 }]);
});

describe('a hostile name stays text', () => {
  const hostile = contextOf(build(HOSTILE_SOURCE));
  const graph = graphOf(hostile);
  const spelled = HOSTILE.replace('\n\u001b[2J\u202e', '\\u000a\\u001b[2J\\u202e');

  test('in Mermaid', () => {
    const [, label] = /^ {2}b0\["(.*)"\]$/m.exec(mermaidText(graph));
    expect(label.replace(/#\d+;/g, '')).not.toMatch(/["<>&`%#;[\]\\]|direction TB/);
    expect(label.replace(/#(\d+);/g, (_, code) => String.fromCodePoint(code))).toBe(spelled);
  });

  test('in DOT', () => {
    const [, label] = /^ {2}b0 \[label="((?:[^"\\]|\\["\\])*)"\];$/m.exec(dotText(graph));
    expect(label.replace(/\\(.)/g, '$1').replaceAll('&amp;', '&')).toBe(spelled);
  });

  test('in the page', () => {
    const [, data] = /<script id="graph" type="application\/json">([^<]*)<\/script>/.exec(
      report('text/page').pageText(graph),
    );
    expect(JSON.parse(data).nodes[0].label).toBe(HOSTILE);
  });

  test('on the terminal', () => {
    const { beansText, beanDetailsText } = report('text/beans');
    const request = { method: 'GET', url: '/<b>"a"', headers: {} };
    for (const text of [
      beansText(reportData('beans').listBeans(hostile)),
      beanDetailsText(reportData('bean-details').explainBeans(hostile, 'door')[0]),
      report('text/routes').routesText(reportData('routes').listRoutes(hostile)),
      report('text/request').requestText(reportData('request').explainRequest(hostile, request)),
    ]) {
      expect(text).toContain(spelled);
      expect(text).not.toContain('\u001b');
    }
  });
});
