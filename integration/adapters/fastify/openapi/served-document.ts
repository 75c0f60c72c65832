import type { OpenApiDocument as EditableDocument } from '../../../../runtime/api/openapi.js';
import type { OpenApiDocument } from '../../../../runtime/values/openapi.js';

/** The document of an application that is served under `prefix`, with the changes of the `customize` option. */
export async function servedDocument(
  text: string,
  prefix: string,
  customize: ((document: EditableDocument) => unknown) | undefined,
): Promise<OpenApiDocument> {
  const document = JSON.parse(text) as EditableDocument & OpenApiDocument;
  if (prefix) Object.assign(document, { servers: [{ url: prefix }] });
  const returned = await customize?.(document);
  if (returned !== document && 'paths' in Object(returned))
    throw new TypeError('openapi.customize returned a copy of the document, which is not served. Edit it in place.');
  return document;
}
