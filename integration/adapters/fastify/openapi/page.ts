import type { SecurityScheme } from '../../../../runtime/api/interception.js';
import type { Content, OpenApiDocument, ApiOperation, Schema } from '../../../../runtime/values/openapi.js';
import { resourceOf } from './frame.js';
import { html, prose, type Markup, type Part } from './markup.js';
import { fieldList, LINKS_ONLY, schemaView, type Expansion } from './schema-view.js';
import type { Resource, Site } from './site.js';
import { STYLE } from './style.js';

interface PageEntry {
  readonly path: string;
  readonly method: string;
  readonly operation: ApiOperation;
}

/** The built-in page, which has no script and loads nothing. */
export function renderPage({ document, prefix, documentUrl }: Site): Resource {
  const { info, tags, paths, components } = document;
  const endpoints = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]): PageEntry => ({ path: prefix + path, method, operation })),
  );
  // An operation with several tags is listed under each, and its link leads to the first.
  const linked = new Set<PageEntry>();
  const isFirst = (entry: PageEntry): boolean => !linked.has(entry) && Boolean(linked.add(entry));
  const taggedWith = (tag: string): PageEntry[] => endpoints.filter(({ operation }) => operation.tags.includes(tag));
  const sections = tags.map(
    ({ name, description }) =>
      html`<section id="tag-${name}">
        <h2>${name}</h2>
        ${prose(description)}${taggedWith(name).map((entry) => operationView(entry, isFirst(entry), components))}
      </section>`,
  );
  const schemas = Object.entries(components.schemas).map(
    ([name, schema]) =>
      html`<article id="schema-${name}">
        <h3>${name}</h3>
        ${prose(schema.description)}${schemaView(schema, LINKS_ONLY)}
      </article>`,
  );
  const schemes = Object.entries(components.securitySchemes ?? {}) as [string, SecurityScheme][];
  return resourceOf({
    title: info.title,
    head: STYLE,
    body: html`<nav>
        ${tags.map(({ name }) => html`<a href="#tag-${name}">${name}</a>`)}<a href="#schemas">Schemas</a>
      </nav>
      <main>
        <h1>${info.title} <small>${info.version}</small></h1>
        ${prose(info.description)}
        <p><a href="${documentUrl}">OpenAPI document</a></p>
        ${
          schemes.length > 0 &&
          html`<h2>Credentials</h2>
            <dl>${schemes.map(schemeView)}</dl>`
        }
        ${sections}
        <section id="schemas">
          <h2>Schemas</h2>
          ${schemas}
        </section>
      </main>`,
  });
}

/** A browser opens a `details` for a link to something within it, so the id is on the content. */
function operationView(
  { path, method, operation }: PageEntry,
  isTarget: boolean,
  { schemas }: OpenApiDocument['components'],
): Markup {
  const { summary, description, deprecated, parameters = [], requestBody: body, responses } = operation;
  const { security, 'x-access': access } = operation;
  const id = `operation-${operation.operationId}`;
  // The second level is for envelopes, such as `{ data: Pet }`.
  const inPlace = { schemas, levels: 2 };
  const rows = parameters.map((parameter) => ({
    ...parameter,
    marks: [parameter.in, parameter.required && 'required', parameter.deprecated && 'deprecated'],
  }));
  const answers = Object.entries(responses)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(
      ([status, { description, content }]) =>
        html`<dt>${status}</dt>
          <dd>${prose(description)}${contentView(content, status.startsWith('2') ? inPlace : LINKS_ONLY)}</dd>`,
    );
  const credentials = security?.map((names) => Object.keys(names).join(' and ') || 'none').join(', or ');
  const isClosed = security?.length && security.every((names) => Object.keys(names).length > 0);
  const callers = access ?? (isClosed ? 'needs credentials' : undefined);
  return html`<details>
    <summary>
      <b class="method ${method}">${method.toUpperCase()}</b>
      <code>${path.split(/(?=\/)/).map((segment) => html`<span>${segment}</span>`)}</code>
      ${[deprecated && 'deprecated', callers].map((mark) => mark && html`<span class="rule">${mark}</span> `)}
      <span class="summary">${summary}</span>
    </summary>
    <div ${isTarget && html`id="${id}"`}>
      ${description !== summary && prose(description)}
      <p><a href="#${encodeURIComponent(id)}">Link to this operation</a></p>
      ${
        (access ?? credentials) &&
        html`<h4>Who may call it</h4>
          ${prose(access)}${credentials && html`<p>Credentials: ${credentials}</p>`}`
      }
      ${
        rows.length > 0 &&
        html`<h4>Parameters</h4>
          ${fieldList(rows, inPlace)}`
      }
      ${
        body &&
        html`<h4>Body <small>${body.required && 'required'}</small></h4>
          ${prose(body.description)}${contentView(body.content, inPlace)}`
      }
      <h4>Answers</h4>
      <dl class="answers">${answers}</dl>
    </div>
  </details>`;
}

function schemeView([name, scheme]: [string, SecurityScheme]): Markup {
  const text = (member: string): string => (typeof scheme[member] === 'string' ? scheme[member] : '');
  const { type } = scheme;
  const how =
    type === 'http'
      ? `The header Authorization, with the scheme ${text('scheme')}`
      : type === 'apiKey'
        ? `The ${text('in').replace('query', 'query parameter')} ${text('name')}`
        : type;
  return html`<dt><code>${name}</code></dt>
    <dd>${prose(how)}${prose(text('description'))}</dd>`;
}

/** Media types with one schema share a line. */
function contentView(content: Content | undefined, expansion: Expansion): Part {
  const typesBySchema = new Map<string, { readonly schema: Schema; readonly types: string[] }>();
  for (const [mediaType, { schema }] of Object.entries(content ?? {})) {
    const key = JSON.stringify(schema);
    typesBySchema.set(key, { schema, types: [...(typesBySchema.get(key)?.types ?? []), mediaType] });
  }
  return [...typesBySchema.values()].map(
    ({ schema, types }) => html`<div><small>${types.join(', ')}</small> ${schemaView(schema, expansion)}</div>`,
  );
}
