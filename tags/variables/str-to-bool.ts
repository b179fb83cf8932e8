import { Fault, quote } from '../vocabulary/fault.js';
import type { Source } from '../vocabulary/tag.js';
import { wrongForm } from './request.js';

/**
 * `${strToBool(x)}` reads `true` or `1`, and `false` or `0`, in any letter case.
 *
 * @hover strToBool( `true` for `true` or `1`, and `false` for `false` or `0`.
 */
export const strToBool: Source = {
  name: 'strToBool',
  gives: 'boolean',
  *read(request) {
    if (request.parameters.length !== 1 || request.address !== undefined) throw wrongForm(request, 'strToBool(value)');
    const [value] = request.parameters;
    const word = ['string', 'number', 'boolean'].includes(typeof value) ? String(value).trim().toLowerCase() : '';
    if (word === 'true' || word === '1') return true;
    if (word === 'false' || word === '0') return false;
    throw new Fault('BAD_CAST', `${quote(request.written)} needs true, false, 1 or 0.`);
  },
};
