/** `poolSize`, `pool_size` and `pool-size` as `POOL_SIZE`. */
export const envNameOf = (key: string): string =>
  key.replace(/(?<=[\p{Ll}\p{N}])(?=\p{Lu})|[^\p{L}\p{N}]/gu, '_').toUpperCase();

const lettersOf = (name: string): string => name.replace(/[^\p{L}\p{N}]/gu, '').toUpperCase();

/** The keys of one mapping, by how a part of a variable's name may spell them. */
export class EnvNames {
  private readonly byLetters = new Map<string, string[]>();

  constructor(keys: readonly string[]) {
    for (const key of keys) {
      const letters = lettersOf(key);
      if (!this.byLetters.get(letters)?.push(key)) this.byLetters.set(letters, [key]);
    }
  }

  /** The keys that are spelt so in the environment, or failing those, any with the same letters and digits. */
  keysFor(name: string): string[] {
    const alike = this.byLetters.get(lettersOf(name)) ?? [];
    const exact = alike.filter((key) => envNameOf(key) === name.toUpperCase());
    return exact.length > 0 ? exact : alike;
  }
}
