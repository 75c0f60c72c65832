import type { ApiDoc } from '../../model/shape.js';
import type { Constant } from '../../model/source.js';
import { NO_DOC, type Doc } from '../types/comments.js';

/** The API documentation in the comments. For each item, the first comment that has it wins. */
export function apiDocIn(docs: readonly Doc[]): ApiDoc {
  if (docs.every((doc) => doc === NO_DOC)) return {};
  const tags = docs.flatMap((doc) => doc.tags);
  const valueOf = (...names: string[]): Constant => {
    const text = tags.find(({ name }) => names.includes(name))?.text;
    try {
      return text && (JSON.parse(text) as Constant);
    } catch {
      return text?.replace(/^'(.*)'$/, '$1');
    }
  };
  const deprecated = tags.find(({ name }) => name === 'deprecated');
  // OpenAPI's `deprecated` is only a flag, so the reason goes into the description.
  const paragraphs = [
    docs.find(({ description }) => description)?.description,
    deprecated?.text && `Deprecated: ${deprecated.text}`,
  ];
  const apiDoc = {
    description: paragraphs.filter(Boolean).join('\n\n') || undefined,
    deprecated: deprecated && true,
    default: valueOf('default', 'defaultValue'),
    example: valueOf('example'),
  };
  return Object.fromEntries(Object.entries(apiDoc).filter(([, value]) => value !== undefined));
}
