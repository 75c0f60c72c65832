import { Component } from 'prewire';
import { Task } from '../app.js';

@Component
export class Jobs {
  @Task run() {}
}
