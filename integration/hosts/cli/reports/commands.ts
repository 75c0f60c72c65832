import type { Command, Option } from '../command.js';
import { json, project } from '../options.js';

const app: Option = { value: 'file', help: 'Among several applications, the file that starts this one.' };
const profile: Option = { value: 'name', help: "An active profile, or 'default' for none. It can be repeated." };
const out: Option = { value: 'file', short: 'o', help: 'Write this file, and print nothing.' };

/** The commands that show an application without starting it. */
export const REPORTS: Readonly<Record<string, Command>> = {
  routes: {
    summary: 'List the routes, or say which of them takes a request.',
    operands: '[[method] url]',
    maxOperands: 2,
    options: {
      project,
      app,
      profile,
      header: { value: 'name: value', short: 'H', help: 'A header of the request. It can be repeated.' },
      unguarded: { help: 'List only the routes that a request can reach past every interceptor.' },
      by: { value: 'bean', help: 'With --unguarded, count only this interceptor. It can be repeated.' },
      json,
    },
    examples: [
      ['prewire routes', 'All of them, best first.'],
      ["prewire routes GET /pets/1 -H 'accept: text/csv'", 'Which handler wins, and why each rival loses.'],
      ['prewire routes --unguarded --by signIn', 'What the bean signIn does not cover.'],
    ],
    load: () => import('./routes.js'),
  },
  beans: {
    summary: 'List the beans, or say how one of them is made.',
    operands: '[name]',
    maxOperands: 1,
    options: { project, app, profile, unused: { help: 'List only the beans that nothing uses.' }, json },
    examples: [
      ['prewire beans --profile prod', 'Those that production can have.'],
      ['prewire beans checkout', 'Its constructors, and where each argument comes from.'],
    ],
    load: () => import('./beans.js'),
  },
  graph: {
    summary: 'Draw what each route and bean needs.',
    operands: '[bean]',
    maxOperands: 1,
    options: {
      project,
      app,
      profile,
      format: { value: 'name', help: 'mermaid, dot or html. By default, as the ending of --out says, or mermaid.' },
      out,
      json,
    },
    examples: [
      ['prewire graph --out graph.html', 'One page with search, which works offline.'],
      ['prewire graph checkout', 'One bean, all that it needs and all that needs it, in Mermaid.'],
      ['prewire graph --format dot | dot -Tsvg > graph.svg', 'Through Graphviz.'],
    ],
    load: () => import('./graph.js'),
  },
  openapi: {
    summary: 'Print or write the OpenAPI document.',
    options: {
      project,
      app,
      out,
      check: { help: 'Write nothing, and fail if --out is missing or out of date.' },
      json,
    },
    examples: [
      ['prewire openapi --out api.json', 'A file to commit.'],
      ['prewire openapi --out api.json --check', 'In CI: has it been kept up to date?'],
    ],
    load: () => import('./openapi.js'),
  },
};
