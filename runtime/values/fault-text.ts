// For each fault, a 400 repeats names that the client chose and the members of the type's enums, so all of those are
// truncated.

const MAX_NAME = 100;
const MAX_PATH = 500;
export const MAX_MESSAGE = 1000;
const MAX_MEMBERS = 20;

export const shortened = (text: string, most: number): string =>
  text.length > most ? `${text.slice(0, most)}…` : text;

/** As in `owner.phones[0]`. A long path loses its middle, since both ends help to find the value. */
export function pathText(steps: readonly (string | number | undefined)[]): string {
  let text = '';
  for (const step of steps) {
    if (typeof step === 'number') text += `[${step}]`;
    else if (step !== undefined) text += (text && '.') + shortened(step, MAX_NAME);
  }
  return text.length > MAX_PATH ? shortened(text, MAX_PATH / 2) + text.slice(-MAX_PATH / 2) : text;
}

/** The first members of an enum as JSON, and then how many more it has. */
export function membersText(values: readonly unknown[]): string[] {
  const shown = values.slice(0, MAX_MEMBERS).map((value) => JSON.stringify(value));
  return values.length > MAX_MEMBERS ? [...shown, `${values.length - MAX_MEMBERS} more`] : shown;
}
