import type { Span } from './text.js';

/** A place where the name of a key is written. */
export interface KeyUse {
  readonly file: string;
  /** The name alone. */
  readonly span: Span;
  /** What a list of references shows: the key, or the whole variable. */
  readonly shown: Span;
  readonly kind: 'sets' | 'reads';
  /** Why the name cannot be rewritten here, as the end of a sentence that starts with the place. */
  readonly obstacle?: string | undefined;
}

/** Uses and key paths that are known to mean one key. */
export interface KeyGroup {
  readonly uses: readonly KeyUse[];
  readonly paths: readonly string[];
  /** The other keys of the mappings that hold it. */
  readonly siblings: readonly string[];
}

const identityOf = ({ file, span }: KeyUse): string => `${file}\0${span.start}`;

/** The keys of one name in a workspace. Groups that share a use or a key path are the same key. */
export class KeyGroups {
  private readonly byMember = new Map<string, KeyGroup[]>();

  add({ uses = [], paths = [], siblings = [] }: Partial<KeyGroup>): void {
    const group = { uses, paths, siblings };
    for (const member of membersOf(group)) {
      const groups = this.byMember.get(member) ?? [];
      this.byMember.set(member, groups);
      groups.push(group);
    }
  }

  /** All that is known of the key whose name starts at an offset of a file. */
  keyAt(file: string, start: number): KeyGroup {
    const members = new Set([`${file}\0${start}`]);
    const groups = new Set<KeyGroup>();
    for (const member of members) {
      for (const group of this.byMember.get(member) ?? []) {
        groups.add(group);
        for (const other of membersOf(group)) members.add(other);
      }
    }
    const uses = new Map<string, KeyUse>();
    for (const use of [...groups].flatMap((group) => group.uses)) {
      if (!uses.get(identityOf(use))?.obstacle) uses.set(identityOf(use), use);
    }
    return {
      uses: [...uses.values()],
      paths: [...new Set([...groups].flatMap(({ paths }) => paths))],
      siblings: [...new Set([...groups].flatMap(({ siblings }) => siblings))],
    };
  }
}

const membersOf = ({ uses, paths }: KeyGroup): string[] => [...uses.map(identityOf), ...paths];
