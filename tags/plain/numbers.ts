import { quote } from '../vocabulary/fault.js';

/** Whether a number reads as something else than was most likely meant. `12.50` and `1e3` do not. */
export function isChanged(written: string, value: number): boolean {
  // Leading zeros, as in an account or a file mode; a telephone number; a commit hash such as `1234e56`.
  if (/^[-+]?0\d|^\+\d{7,}$|^(?=.{7})\d{3,}e\d+$/i.test(written)) return true;
  if (value === 0) return /^[-+]?[\d.]*[1-9]/.test(written);
  if (!Number.isFinite(value)) return /\d/.test(written);
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return false;
  return /0[xob]/.test(written) || significant(written) !== significant(String(value));
}

const significant = (text: string): string => text.replace(/e.*|\D/gi, '').replace(/^0+|(?<=[1-9])0+$/g, '');

export function changedNumber(written: string, value: number): string {
  const octal = /^0[0-7]{3,4}$/.test(written) ? ` For an octal number, write 0o${written.slice(1)}.` : '';
  return `${quote(written)} is read as the number ${value}. To keep it as written, put it in quotes.${octal}`;
}
