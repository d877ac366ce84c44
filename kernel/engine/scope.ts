import { TickbookError } from '../../lib/index.js';

/** The values that cells share, with a way back to how they were before the running cell. */
export class Scope {
  private readonly own: Record<string, unknown> = Object.create(null);
  /** V8 caches look-ups in a prototype, but not in a large object itself, which made loops five times slower. */
  readonly values: Record<string, unknown> = Object.preventExtensions(Object.create(this.own));
  private readonly replaced = new Map<string, PropertyDescriptor | undefined>();

  has(name: string): boolean {
    return name in this.own;
  }

  define(name: string, descriptor: PropertyDescriptor): void {
    if (!this.replaced.has(name)) this.replaced.set(name, Object.getOwnPropertyDescriptor(this.own, name));
    Object.defineProperty(this.own, name, { ...descriptor, configurable: true });
  }

  commit(): void {
    this.replaced.clear();
  }

  /** Undoes the declarations since the last commit. Assignments to earlier variables stay. */
  rollBack(): void {
    for (const [name, descriptor] of this.replaced) {
      if (descriptor) Object.defineProperty(this.own, name, descriptor);
      else delete this.own[name];
    }
    this.replaced.clear();
  }

  assign(name: string, value: unknown): void {
    if (!Object.getOwnPropertyDescriptor(this.own, name)?.set) {
      throw new TickbookError('UNKNOWN_NAME', `Cannot set ${name}: no cell has declared it with let.`);
    }
    this.own[name] = value;
  }
}
