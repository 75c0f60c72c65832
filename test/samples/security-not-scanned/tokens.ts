import { Component } from 'prewire';
import type { Authenticator } from 'prewire/security';

@Component
export class Tokens implements Authenticator {
  authenticate = () => undefined;
}
