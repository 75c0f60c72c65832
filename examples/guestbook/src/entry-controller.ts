import { randomUUID } from 'node:crypto';
import { BindingResult, Controller, GetMapping, ModelAndView, PostMapping, type RequestBody } from 'prewire';
import type { Guestbook } from './guestbook.js';

const MAX_MESSAGE = 280;

export interface EntryForm {
  /** @maxLength 40 */
  name: string;
  message: string;
  /**
   * Tells one showing of the form from another.
   * @maxLength 36
   */
  formId?: string;
}

@Controller('/entries')
export class EntryController {
  constructor(private readonly guestbook: Guestbook) {}

  @GetMapping()
  list(): ModelAndView {
    return this.#page(new BindingResult(), 200);
  }

  @PostMapping()
  sign(entry: RequestBody<EntryForm> | undefined, form: BindingResult): ModelAndView {
    // A text box counts a line break as one character, but sends it as two.
    const message = form.getFieldValue('message').replaceAll('\r\n', '\n');
    if (message.length > MAX_MESSAGE) form.rejectValue('message', `must have at most ${MAX_MESSAGE} characters`);
    for (const field of ['name', 'message']) {
      if (form.getFieldValue(field).trim() === '') form.rejectValue(field, 'must not be blank');
    }
    if (!entry || form.hasErrors()) return this.#page(form, 400);

    this.guestbook.sign({ name: entry.name.trim(), message: message.trim() }, entry.formId);
    return new ModelAndView('redirect:/entries', {}, 303);
  }

  #page(form: BindingResult, status: number): ModelAndView {
    const model = { entries: this.guestbook.newestFirst(), form, formId: randomUUID(), maxMessage: MAX_MESSAGE };
    return new ModelAndView('entries', model, status);
  }
}
