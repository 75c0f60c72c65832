import { load } from '../support/build.js';

/** A built module of the reports. */
export const report = (path) => load(`../../dist/integration/hosts/cli/reports/${path}.js`);

const { readOptions } = load('../../dist/transformer/options.js');

/** What the reports take, for a built project's main application. */
export function subjectOf(project, entry = {}) {
  const { model, applications } = project.compile();
  return { plan: model, applications, options: readOptions(entry, () => undefined), profiles: undefined };
}

export const under = (subject, ...profiles) => ({ ...subject, profiles: new Set(profiles) });
