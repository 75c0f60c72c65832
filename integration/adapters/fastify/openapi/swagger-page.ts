import type { SecurityScheme } from '../../../../runtime/api/interception.js';
import { resourceOf } from './frame.js';
import { html } from './markup.js';
import type { Resource, Site } from './site.js';

// `signedIn` is what the sign-in form has left. Swagger UI's own filter does not look at methods and summaries.
const CODE = `{
  const { documentUrl, filesUrl } = document.getElementById('swagger-ui').dataset;
  const fields = window.signedIn ?? [];
  const opsFilter = (tags, phrase) => {
    const words = phrase.toLowerCase().split(' ');
    const matches = (tag) => (one) => {
      const text = [tag, one.get('method'), one.get('path'), one.getIn(['operation', 'summary'])].join(' ');
      return words.every((word) => text.toLowerCase().includes(word));
    };
    return tags
      .map((group, tag) => group.update('operations', (all) => all.filter(matches(tag))))
      .filter((group) => group.get('operations').size > 0);
  };
  const ui = SwaggerUIBundle({
    url: documentUrl,
    dom_id: '#swagger-ui',
    validatorUrl: null,
    oauth2RedirectUrl: location.origin + filesUrl + 'oauth2-redirect.html',
    deepLinking: true,
    filter: true,
    showExtensions: true,
    plugins: [() => ({ fn: { opsFilter } })],
    requestInterceptor(request) {
      if (request.loadSpec) for (const { header, value } of fields) request.headers[header] = value;
      return request;
    },
    onComplete() {
      for (const { schemes, secret } of fields) for (const name of schemes) ui.preauthorizeApiKey(name, secret);
    },
  });
}`.replace(/\n\s*/g, '\n');

export function renderPage({ document, documentUrl, filesUrl }: Site): Resource {
  const schemes = Object.values(document.components.securitySchemes ?? {}) as SecurityScheme[];
  const callsOtherOrigins =
    schemes.some(({ type }) => type === 'oauth2' || type === 'openIdConnect') ||
    document.servers?.some(({ url }) => url.includes('//'));
  return resourceOf({
    title: document.info.title,
    head: html`<link rel="icon" href="data:," /><link rel="stylesheet" href="${filesUrl}swagger-ui.css" />
      <style>
        body {
          margin: 0;
        }
        @media (max-width: 48rem) {
          .swagger-ui .response-col_links {
            display: none;
          }
          .swagger-ui table.responses-table tr > :first-child {
            width: 3.5rem;
            min-width: 0;
          }
        }
      </style>`,
    body: html`<div id="swagger-ui" data-document-url="${documentUrl}" data-files-url="${filesUrl}"></div>
      <script src="${filesUrl}swagger-ui-bundle.js"></script>`,
    code: CODE,
    policy: {
      'script-src': "'self'",
      'style-src': "'self' 'unsafe-inline'",
      'img-src': "'self' data: blob:",
      'connect-src': callsOtherOrigins ? '*' : "'self'",
    },
  });
}
