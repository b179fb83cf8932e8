/** Where a node is written, and the nodes inside it by key or index. */
export interface Outline {
  /** The offset in the text. A tag counts as part of its node. */
  readonly start: number;
  readonly end: number;
  /** The key that this node is the value of. For a key with no value, as in `{ a }`, it is the node itself. */
  key: Outline | undefined;
  /** What a scalar was read as. */
  readonly value: unknown;
  readonly isEmpty: boolean;
  /** A block collection with no tag. It starts with its first child, so a message points at its key instead. */
  readonly isBare: boolean;
  readonly children: Children | undefined;
}

/** The nodes of a collection. Most collections are small, and a Map for each would take several times the memory. */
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
