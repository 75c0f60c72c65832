import type { Component } from '../model/component.js';
import type { Project } from '../model/project.js';
import type { Entry } from '../model/source.js';

/** The calls of `createApplication` that start the same components. */
export interface Application {
  readonly entries: Entry[];
  readonly components: readonly Component[];
  readonly parent: Application | undefined;
  readonly mapsParentControllers: boolean;
}

/** A project's applications, the main one first and each parent before its children. There is always one. */
export function applicationsOf({ components, entries }: Project): Application[] {
  const inTests = new Set(entries.flatMap(({ testFiles }) => testFiles));
  const isInProduction = ({ testFiles }: Entry): boolean => testFiles.length === 0;
  const byKey = new Map<string, Application>();

  function componentsOf(entry: Entry | undefined): Component[] {
    // Without `scan`, it has all but what its own children scan.
    const ofChildren = new Set(
      entries
        .filter((child) => child.parent && (child.parent === entry || isInProduction(child)))
        .flatMap(({ scanned = [] }) => scanned),
    );
    const named = entry?.scanned && new Set(entry.scanned);
    return components.filter(({ file, class: { module } }) => {
      if (module.isPackage || module.isFromPackage) return !entry?.parent;
      return inTests.has(file) ? entry?.testFiles.includes(file) : (named?.has(file) ?? !ofChildren.has(file));
    });
  }

  function applicationOf(entry: Entry | undefined): Application {
    const parent = entry?.parent && applicationOf(entry.parent);
    const taken = new Set<Component>();
    for (let ancestor = parent; ancestor; ancestor = ancestor.parent)
      for (const bean of ancestor.components) taken.add(bean);
    const own = componentsOf(entry).filter((bean) => !taken.has(bean));
    const mapsParentControllers = entry?.mapsParentControllers ?? false;
    const key = JSON.stringify([
      own.map(({ id }) => id),
      [...byKey.values()].indexOf(parent as Application),
      mapsParentControllers,
    ]);
    if (!byKey.has(key)) byKey.set(key, { entries: [], components: own, parent, mapsParentControllers });
    return byKey.get(key) as Application;
  }

  const rank = (entry: Entry): number => 2 * Number(!isInProduction(entry)) + Number(entry.scanned !== undefined);
  if (!entries.some(isInProduction)) applicationOf(undefined);
  for (const entry of entries.toSorted((a, b) => rank(a) - rank(b))) applicationOf(entry).entries.push(entry);
  return [...byKey.values()];
}
