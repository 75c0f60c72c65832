import * as catalogue from '../diagnostics/catalogue.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { Component, InjectionPoint } from '../model/component.js';
import type { InjectionFailure, UnsatisfiedConstructor, Wiring } from '../model/plan.js';
import type { Project } from '../model/project.js';
import type { Location } from '../model/source.js';
import { fits, keyOfWanted } from '../model/types.js';
import { neededBy } from './needed-by.js';
import type { Rule } from './rule.js';

/** Every bean has one constructor that can be satisfied, and all of its members' dependencies are satisfied. */
export const wiring: Rule = ({ project, plan, report }) => {
  const failed = plan.beans.filter(({ faults }) => faults.length > 0);
  if (failed.length === 0) return;
  const chainTo = neededBy(plan);
  const isProfiled = (bean: Component): boolean => plan.scenarios.dependsOnProfiles(bean);
  for (const { component: owner, faults } of failed) {
    for (const { scenario, outcome } of faults) {
      const attempts = 'attempts' in outcome ? outcome.attempts : [];
      const situation = { owner, chain: chainTo(owner), attempts, isProfiled };
      for (const diagnostic of explain(outcome, situation, project)) if (diagnostic) report(diagnostic, [scenario]);
    }
  }
};

function explain(
  outcome: Wiring | InjectionFailure,
  situation: catalogue.Situation,
  project: Project,
): (Diagnostic | undefined)[] {
  const { owner } = situation;
  switch (outcome.kind) {
    case 'wired':
      return [];
    case 'conflicting-marks':
      return [catalogue.conflictingAutowired.marks(outcome.marked[1]?.location, owner, outcome.marked)];
    case 'no-default':
      return [catalogue.noDefaultConstructor.unmarked(owner.location, owner)];
    case 'undecidable':
      return [catalogue.ambiguousConstructor.undecidable(owner.location, owner)];
    case 'tied':
      return [
        catalogue.ambiguousConstructor.tie(
          owner.location,
          owner,
          outcome.tied.map(({ candidate }) => candidate),
        ),
      ];
    case 'bad-ref': {
      const { location, ref = '' } = outcome.argument;
      if (project.broken.some(({ name }) => name === ref)) return [];
      return [
        catalogue.missingBean.forRef(
          location,
          situation,
          ref,
          project.components.map(({ name }) => name),
        ),
      ];
    }
    case 'unsatisfied': {
      // As in Spring, the error is that of the last candidate with enough parameters, at its first unsatisfied one.
      const attempts = outcome.attempts as readonly UnsatisfiedConstructor[];
      const longEnough = attempts.filter(({ failures }) => failures[0].kind !== 'too-short');
      const last = (longEnough.length > 0 ? longEnough : attempts).at(-1) as UnsatisfiedConstructor;
      const ofItsKind = last.failures.filter(({ kind }) => kind === last.failures[0].kind);
      const besides = last.failures.filter((failure) => !ofItsKind.includes(failure));
      return ofItsKind.map((failure, index) =>
        explainFailure(failure, { ...situation, besides: index === 0 ? besides : [] }, project),
      );
    }
    default:
      return [explainFailure(outcome, situation, project)];
  }
}

function explainFailure(
  failure: InjectionFailure,
  situation: catalogue.Situation,
  project: Project,
): Diagnostic | undefined {
  switch (failure.kind) {
    case 'too-short':
    case 'unfilled':
    case 'bad-argument':
      return catalogue.noMatchingConstructor.forArgs(situation.owner.args[0]?.location, situation, failure);
    case 'ambiguous':
      return catalogue.ambiguousBean.forPoint(failure.point.location, situation, failure.point, failure.beans);
    case 'shared-name':
      return sharedName(failure.point.location, situation, failure.beans);
    case 'inactive':
      return catalogue.missingBean.inactive(failure.point.location, situation, failure.point, failure.beans);
    case 'missing':
      return missing(failure.point, failure.ofOtherNames, situation, project);
  }
}

/** A repeated explicit name has been reported where it is declared. */
function sharedName(at: Location, situation: catalogue.Situation, beans: readonly Component[]): Diagnostic | undefined {
  return beans.some(({ hasExplicitName }) => hasExplicitName)
    ? undefined
    : catalogue.duplicateBean.used(at, situation, beans);
}

function missing(
  point: InjectionPoint,
  others: readonly Component[],
  situation: catalogue.Situation,
  project: Project,
): Diagnostic | undefined {
  const { location, type, qualifier } = point;
  if (
    project.broken.some(({ name, types }) =>
      type.parts.length === 0 ? name === qualifier : type.parts.every((part) => types.some((has) => fits(has, part))),
    )
  )
    return undefined;
  if (qualifier !== undefined && type.parts.length === 0)
    return catalogue.missingBean.forName(
      location,
      situation,
      point,
      qualifier,
      others.map(({ name }) => name),
    );
  if (point.shape && qualifier === undefined && point.shape.kind !== 'unknown')
    return catalogue.missingBean.forValue(location, situation, point);
  if (qualifier !== undefined && others.length > 0)
    return catalogue.missingBean.forQualifier(location, situation, point, qualifier, others);
  return catalogue.missingBean.forPoint(location, situation, point, project.nearMisses[keyOfWanted(type)] ?? []);
}
