import type { Content, OpenApiDocument, ApiOperation, Schema } from '../../../../runtime/values/openapi.js';
import { html, prose, type Markup, type Part } from './markup.js';
import { schemaView, table } from './schema-view.js';
import { STYLE } from './style.js';

interface PageEntry {
  readonly path: string;
  readonly method: string;
  readonly operation: ApiOperation;
}

/** A page for reading `document`, which is served at `documentPath` of an application that is mounted at `prefix`. */
export function renderPage(
  { info, tags, paths, components }: OpenApiDocument,
  prefix: string,
  documentPath: string,
): string {
  const endpoints = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]): PageEntry => ({ path: prefix + path, method, operation })),
  );
  const taggedWith = (tag: string): PageEntry[] => endpoints.filter(({ operation }) => operation.tags.includes(tag));
  const sections = tags.map(
    ({ name, description }) =>
      html`<section id="tag-${name}">
        <h2>${name}</h2>
        ${prose(description)}${taggedWith(name).map(operationView)}
      </section>`,
  );
  const schemas = Object.entries(components.schemas).map(
    ([name, schema]) =>
      html`<article id="schema-${name}">
        <h3>${name}</h3>
        ${prose(schema.description)}${schemaView(schema)}
      </article>`,
  );
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${info.title}</title>
        ${STYLE}
      </head>
      <body>
        <nav>${tags.map(({ name }) => html`<a href="#tag-${name}">${name}</a>`)}<a href="#schemas">Schemas</a></nav>
        <main>
          <h1>${info.title} <small>${info.version}</small></h1>
          ${prose(info.description)}
          <p><a href="${prefix + documentPath}">OpenAPI document</a></p>
          ${sections}
          <section id="schemas">
            <h2>Schemas</h2>
            ${schemas}
          </section>
        </main>
      </body>
    </html>`.text;
}

function operationView({ path, method, operation }: PageEntry): Markup {
  const { summary, description, deprecated, parameters = [], requestBody: body, responses } = operation;
  const rows = parameters.map((parameter) => ({
    ...parameter,
    marks: [parameter.in, parameter.required && 'required', parameter.deprecated && 'deprecated'],
  }));
  const answers = Object.entries(responses)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(
      ([status, answer]) =>
        html`<tr>
          <th scope="row">${status}</th>
          <td>${prose(answer.description)}${contentView(answer.content)}</td>
        </tr>`,
    );
  return html`<details>
    <summary>
      <b class="method ${method}">${method.toUpperCase()}</b> <code>${path}</code>
      ${deprecated && html`<span class="rule">deprecated</span>`}
      <span class="summary">${summary}</span>
    </summary>
    ${description !== summary && prose(description)}
    ${
      rows.length > 0 &&
      html`<h4>Parameters</h4>
        ${table(rows)}`
    }
    ${
      body &&
      html`<h4>Body <small>${body.required && 'required'}</small></h4>
        ${prose(body.description)}${contentView(body.content)}`
    }
    <h4>Answers</h4>
    <table>
      ${answers}
    </table>
  </details>`;
}

/** Media types with one schema share a line. */
function contentView(content: Content = {}): Part {
  const typesBySchema = new Map<string, { readonly schema: Schema; readonly types: string[] }>();
  for (const [mediaType, { schema }] of Object.entries(content)) {
    const key = JSON.stringify(schema);
    typesBySchema.set(key, { schema, types: [...(typesBySchema.get(key)?.types ?? []), mediaType] });
  }
  return [...typesBySchema.values()].map(
    ({ schema, types }) => html`<div><small>${types.join(', ')}</small> ${schemaView(schema)}</div>`,
  );
}
