import { byId, onResize } from './dom.js';
import type { Drawing } from './drawing.js';

const STEP = 1.25;
const LIMITS = { least: 0.05, most: 4 };

/** A picture opens no smaller than this, where its text can still be read. */
const LEGIBLE = 0.5;

/** Makes the zoom controls work. Returns the function that shows a picture, as wide as there is room for. */
export function createViewer(): (drawing: Drawing | undefined) => void {
  const canvas = byId('canvas');
  let drawing: Drawing | undefined;
  let scale = 1;
  let isZoomedByHand = false;

  /** Keeps the point in the middle of the canvas where it is. */
  function zoomTo(wanted: number): void {
    if (!drawing) return;
    const across = (canvas.scrollLeft + canvas.clientWidth / 2) / canvas.scrollWidth;
    const down = (canvas.scrollTop + canvas.clientHeight / 2) / canvas.scrollHeight;
    scale = Math.min(LIMITS.most, Math.max(LIMITS.least, wanted));
    drawing.element.setAttribute('width', String(Math.floor(drawing.width * scale)));
    drawing.element.setAttribute('height', String(Math.floor(drawing.height * scale)));
    canvas.scrollLeft = across * canvas.scrollWidth - canvas.clientWidth / 2;
    canvas.scrollTop = down * canvas.scrollHeight - canvas.clientHeight / 2;
    byId('scale').replaceChildren(`${Math.round(scale * 100)}%`);
  }

  function zoomByHand(wanted: number): void {
    isZoomedByHand = true;
    zoomTo(wanted);
  }

  function open(): void {
    if (!drawing || isZoomedByHand) return;
    zoomTo(Math.max(LEGIBLE, Math.min(1, canvas.clientWidth / drawing.width)));
    canvas.querySelector('.focus')?.scrollIntoView({ block: 'center', inline: 'center' });
  }

  byId('zoom-in').addEventListener('click', () => zoomByHand(scale * STEP));
  byId('zoom-out').addEventListener('click', () => zoomByHand(scale / STEP));
  byId('fit').addEventListener('click', () => {
    if (drawing) zoomByHand(Math.min(1, canvas.clientWidth / drawing.width, canvas.offsetHeight / drawing.height));
  });
  // A pinch on a touchpad arrives as the wheel with Ctrl.
  canvas.addEventListener('wheel', (event) => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    zoomByHand(scale * STEP ** (-(event.deltaY ?? 0) / 100));
  });
  onResize(open);

  return (next) => {
    [drawing, isZoomedByHand] = [next, false];
    canvas.replaceChildren(drawing?.element ?? '');
    open();
  };
}
