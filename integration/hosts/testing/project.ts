import { relative } from 'node:path';
import { withSlashes } from '../compiler/paths.js';
import { findConfig, withReferences } from '../build/config.js';

/**
 * The tsconfig.json to analyse. For one that only lists references, that is the application among them.
 * @throws Error if there are several. `optionFor` says how the host is told of one.
 */
export function findProject(project: string | undefined, root: string, optionFor: (path: string) => string): string {
  const path = findConfig(project, root);
  const configs = withReferences(path);
  if (configs.some((config) => config.path === path)) return path;
  const applications = configs.filter(({ entry }) => entry && entry['library'] !== true).map((config) => config.path);
  if (applications.length <= 1) return applications[0] ?? path;
  const calls = applications.map((one) => optionFor(withSlashes(relative(root, one))));
  throw new Error(
    `[prewire] ${path} has no files of its own, and refers to several applications. Name one: ${calls.join(' or ')}.`,
  );
}
