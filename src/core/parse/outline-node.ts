/** Where a node is written, and the nodes inside it by key or index. */
export interface Outline {
  /** From its tag, if it has one. */
  readonly start: number;
  readonly end: number;
  /** Its key, if it has one. A key that stands alone, as in `{ a }`, is its own. */
  key: Outline | undefined;
  /** What a scalar was read as. */
  readonly value: unknown;
  readonly isEmpty: boolean;
  /** A collection without a tag or a bracket, which has no mark of its own to point at. */
  readonly isBare: boolean;
  readonly children: Children | undefined;
}

/** The nodes of a collection. Most are small, and a map for each would take several times the memory. */
export class Children {
  private byName: Map<string, Outline> | undefined;

  constructor(
    /** In a list, an item that is only a dash leaves a hole. */
    private readonly nodes: readonly (Outline | undefined)[],
    private readonly keys?: readonly string[],
  ) {}

  get(name: string): Outline | undefined {
    if (!this.keys) return this.nodes[Number(name)];
    if (this.keys.length < 16) return this.nodes[this.keys.lastIndexOf(name)];
    return (this.byName ??= new Map(this)).get(name);
  }

  *[Symbol.iterator](): Generator<[string, Outline]> {
    for (const [index, node] of this.nodes.entries()) if (node) yield [this.keys?.[index] ?? String(index), node];
  }
}
