// Reads the manual with Prettier's Markdown parser, so that no spelling of a block or a link is missed.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parsers } from 'prettier/plugins/markdown';

export const ROOT = join(import.meta.dirname, '../..');

const descendants = (node) => [node, ...(node.children ?? []).flatMap(descendants)];

/** GitHub's anchors: the heading's text without punctuation, and a number after one that repeats. */
function anchorsOf(headings) {
  const texts = headings.map((heading) => descendants(heading).map(({ value }) => value ?? ''));
  const slugs = texts.map((parts) =>
    parts
      .join('')
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
  return slugs.map((slug, place) => {
    const repeats = slugs.slice(0, place).filter((earlier) => earlier === slug).length;
    return repeats > 0 ? `${slug}-${repeats}` : slug;
  });
}

export async function parsePage(path, text = readFileSync(join(ROOT, path), 'utf8')) {
  const nodes = descendants(await parsers.markdown.parse(text, {}));
  const ofType = (...types) => nodes.filter(({ type }) => types.includes(type));
  return {
    path,
    anchors: anchorsOf(ofType('heading')),
    links: ofType('link', 'image', 'definition').map(({ url }) => url),
    blocks: ofType('code').map(({ lang, value, position }) => ({ lang, text: value, line: position.start.line })),
  };
}

/** Whether a sample needs a package that only test/real-types/ installs, and so is compiled and run there. */
export const needsLibrary = ({ text }) => /from '(@prisma\/|drizzle-orm|kysely|typeorm)/.test(text);

const docs = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
export const pages = await Promise.all(
  ['README.md', ...docs.map((name) => `docs/${name}`)].map((path) => parsePage(path)),
);
