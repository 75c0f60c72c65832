import type { Component } from '../model/component.js';
import type { Project } from '../model/project.js';
import type { EntryPoint } from '../model/source.js';

/** The calls of `createApplication` that start the same components. */
export interface ApplicationGroup {
  readonly entryPoints: EntryPoint[];
  readonly components: readonly Component[];
  readonly parent: ApplicationGroup | undefined;
  readonly mapsParentControllers: boolean;
}

/** A project's applications, the main one first and each parent before its children. There is always one. */
export function applicationsOf({ components, entryPoints }: Project): ApplicationGroup[] {
  const inTests = new Set(entryPoints.flatMap(({ testFiles }) => testFiles));
  const isInProduction = ({ testFiles }: EntryPoint): boolean => testFiles.length === 0;
  const byKey = new Map<string, ApplicationGroup>();

  function componentsOf(entryPoint: EntryPoint | undefined): Component[] {
    // Without `scan`, an application has every component except those that its children scan.
    const ofChildren = new Set(
      entryPoints
        .filter((child) => child.parent && (child.parent === entryPoint || isInProduction(child)))
        .flatMap(({ scanned = [] }) => scanned),
    );
    const named = entryPoint?.scanned && new Set(entryPoint.scanned);
    return components.filter(({ file, class: { module } }) => {
      if (module.isPackage || module.isFromPackage) return !entryPoint?.parent;
      return inTests.has(file) ? entryPoint?.testFiles.includes(file) : (named?.has(file) ?? !ofChildren.has(file));
    });
  }

  function applicationOf(entryPoint: EntryPoint | undefined): ApplicationGroup {
    const parent = entryPoint?.parent && applicationOf(entryPoint.parent);
    const taken = new Set<Component>();
    for (let ancestor = parent; ancestor; ancestor = ancestor.parent)
      for (const bean of ancestor.components) taken.add(bean);
    const own = componentsOf(entryPoint).filter((bean) => !taken.has(bean));
    const mapsParentControllers = entryPoint?.mapsParentControllers ?? false;
    const key = JSON.stringify([
      own.map(({ id }) => id),
      [...byKey.values()].indexOf(parent as ApplicationGroup),
      mapsParentControllers,
    ]);
    if (!byKey.has(key)) byKey.set(key, { entryPoints: [], components: own, parent, mapsParentControllers });
    return byKey.get(key) as ApplicationGroup;
  }

  const rank = (entryPoint: EntryPoint): number =>
    2 * Number(!isInProduction(entryPoint)) + Number(entryPoint.scanned !== undefined);
  if (!entryPoints.some(isInProduction)) applicationOf(undefined);
  for (const entryPoint of entryPoints.toSorted((a, b) => rank(a) - rank(b)))
    applicationOf(entryPoint).entryPoints.push(entryPoint);
  return [...byKey.values()];
}
