import type TS from 'typescript';
import { idleDecorator } from '../../diagnostics/catalogue.js';
import type { Component } from '../../model/component.js';
import { returnsGenerator, signaturesOf } from '../beans/callbacks.js';
import { locate, type Reader } from '../reader.js';
import { instanceType } from '../types/declared-types.js';

/** Reports the init and destroy methods of a bean that are generators. */
export function reportGeneratorCallbacks(reader: Reader, declaration: TS.ClassLikeDeclaration, bean: Component): void {
  for (const { method } of [...bean.init, ...bean.destroy]) {
    const property = instanceType(reader, declaration).getProperty(method);
    const name = reader.ts.getNameOfDeclaration(property?.valueDeclaration);
    if (name && signaturesOf(reader, property).some((signature) => returnsGenerator(reader, signature)))
      reader.report(idleDecorator.generatorCallback(locate(reader, name), bean.label, method));
  }
}
