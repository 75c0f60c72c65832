// A request is `{ method, path, body?, origin?, authorization? }`, and a body is sent as JSON. It may also have the
// `status` and the `answerHeaders` that it must get.
import { LAST_ID, validBody } from './resources.mjs';

export const getById = ({ path }) => ({ status: 200, method: 'GET', path: `${path}/42` });

export const getList = ({ path }) => ({ status: 200, method: 'GET', path });

export const getUnmapped = ({ path }) => ({ status: 404, method: 'GET', path: `${path}/42/unmapped` });

export const validPost = (resource) => ({ method: 'POST', path: resource.path, body: validBody(resource) });

/** Every route and every check of a resource, each with the status it must get. */
export function contract(resource) {
  const { path, ownField } = resource;
  const postWith = (fields) => ({ method: 'POST', path, body: { ...validBody(resource), ...fields } });
  const faults = [
    { name: undefined },
    { name: 7 },
    { name: '' },
    { name: 'x'.repeat(51) },
    { code: 'lamp' },
    { quantity: '12' },
    { quantity: 1.5 },
    { quantity: -1 },
    { quantity: 1001 },
    { tags: 'office' },
    { tags: [7] },
    { tags: Array(21).fill('office') },
    { [ownField]: null },
    { [ownField]: 'x'.repeat(201) },
  ];
  return [
    getList(resource),
    getById(resource),
    getUnmapped(resource),
    { status: 400, method: 'GET', path: `${path}/abc` },
    { status: 404, method: 'GET', path: `${path}/${LAST_ID + 1}` },
    { status: 201, ...validPost(resource) },
    { status: 201, ...postWith({ undeclared: true }) },
    ...faults.map((fault) => ({ status: 400, ...postWith(fault) })),
    { status: 200, method: 'PUT', path: `${path}/42`, body: validBody(resource) },
    { status: 204, method: 'DELETE', path: `${path}/42` },
  ];
}
