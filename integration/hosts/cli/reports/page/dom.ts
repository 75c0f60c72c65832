// The files of this folder run in the browser. The compiler's DOM library is global, and would let the rest of the package
// use what Node lacks, so the little that the page needs is declared here.

interface Event {
  readonly key?: string;
  readonly ctrlKey?: boolean;
  readonly deltaY?: number;
  preventDefault(): void;
}

export interface Element {
  readonly textContent: string;
  readonly clientWidth: number;
  readonly clientHeight: number;
  readonly offsetHeight: number;
  readonly scrollWidth: number;
  readonly scrollHeight: number;
  scrollLeft: number;
  scrollTop: number;
  value: string;
  hidden: boolean;
  setAttribute(name: string, value: string): void;
  append(...children: (Element | string)[]): void;
  replaceChildren(...children: (Element | string)[]): void;
  querySelector(selector: string): Element | null;
  addEventListener(type: string, listener: (event: Event) => void): void;
  scrollIntoView(options: { block: 'center'; inline: 'center' }): void;
  click(): void;
}

declare const document: {
  getElementById(id: string): Element;
  createElementNS(namespace: string, tag: string): Element;
};
declare const window: Pick<Element, 'addEventListener'> & { readonly location: { readonly hash: string } };

export const byId = (id: string): Element => document.getElementById(id);

export const onResize = (listener: () => void): void => window.addEventListener('resize', listener);

/** Calls `listener` with what follows the address's `#`, now and whenever that changes. */
export function followFragment(listener: (fragment: string) => void): void {
  const notify = (): void => listener(window.location.hash.slice(1));
  window.addEventListener('hashchange', notify);
  notify();
}

/** A string among the children becomes a text node, so no name is ever read as markup. */
const maker =
  (namespace: string) =>
  (tag: string, attributes: Record<string, string | number>, ...children: (Element | string)[]): Element => {
    const element = document.createElementNS(namespace, tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
    element.append(...children);
    return element;
  };

export const html = maker('http://www.w3.org/1999/xhtml');
export const svg = maker('http://www.w3.org/2000/svg');
