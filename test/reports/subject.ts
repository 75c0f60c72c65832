import { load } from '../support/build.js';

/** A built module that works out a report's data. */
export const reportData = (name) => load(`../../dist/transformer/reports/${name}.js`);

/** A built module that presents a report. */
export const report = (path) => load(`../../dist/integration/hosts/cli/reports/${path}.js`);

const { readOptions } = load('../../dist/transformer/options.js');

/** What the reports take, for a built project's main application. */
export function contextOf(project, entry = {}) {
  const { model, applications } = project.compile();
  return { plan: model, applications, options: readOptions(entry, () => undefined), profiles: undefined };
}

export const under = (subject, ...profiles) => ({ ...subject, profiles: new Set(profiles) });
