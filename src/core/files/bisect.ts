/** The greatest number from 0 to `most` for which a test holds, given that it holds from 0 up to some point. */
export function bisect(most: number, holds: (n: number) => boolean): number {
  let [good, bad] = [0, most + 1];
  while (bad - good > 1) {
    const middle = (good + bad) >> 1;
    if (holds(middle)) good = middle;
    else bad = middle;
  }
  return good;
}
