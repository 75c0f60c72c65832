/** The part of a source map that does not depend on where the files are. */
export interface Mappings {
  readonly mappings: string;
  readonly names: readonly string[];
}

export function mappingsIn(sourceMap: string): Mappings {
  const { mappings = '', names = [] } = JSON.parse(sourceMap) as Partial<Mappings>;
  return { mappings, names };
}

/** The text of a source map. `source` names the original from where the map is, and `content` is its text. */
export function sourceMapOf({ mappings, names }: Mappings, source: string, content?: string): string {
  const sourcesContent = content === undefined ? undefined : [content];
  return JSON.stringify({ version: 3, sources: [source], sourcesContent, names, mappings });
}

export const inlineMapComment = (sourceMap: string): string =>
  `//# sourceMappingURL=data:application/json;base64,${Buffer.from(sourceMap).toString('base64')}`;
