import { Component, GetMapping, Interceptor, Profile, RestController } from 'prewire';
import * as prewire from 'prewire';
import { UseCase } from './package.js';

const none = (..._: unknown[]): void => {};

const Guard = process.env['NO_AUTH'] ? none : Interceptor({ include: '/admin/**' });

@Guard
export class Auth {}

const all =
  (...decorators: Function[]) =>
  (target: unknown, context: unknown): void =>
    decorators.forEach((decorator) => decorator(target, context));

const Staging = all(Profile('staging'), none);

let Later: typeof none | ReturnType<typeof Profile> = none;
Later = Profile('late');

let Changed = Profile('dev');
if (process.env['CI']) Changed = Profile('ci');

const { Picked } = { Picked: Profile('picked') };

@RestController
@Staging
@Later
@Changed
@Picked
@none
export class Debug {
  @GetMapping('/debug')
  dump(): void {}
}

@UseCase
export class Checkout {}

export function make(decorator: typeof Component): unknown {
  @decorator
  class Made {}
  return Made;
}

export class Clock {}
Component(Clock);
prewire.Profile('dev')(Clock);

const PATHS = ['/debug'];
PATHS.push('/admin/**');

const registry: Record<string, any> = {};
registry['dev'] = Profile('dev');

@Interceptor({ include: PATHS })
@(registry['dev'])
export class Keys {
  preHandle = () => false;
}
