// The imports of wasmhost/internal/engine/js.go: the browser's WebAssembly, by number.

interface Guest {
  core: WebAssembly.Exports;
  memory: WebAssembly.Memory;
  bytes: Uint8Array;
}

const pageSize = 1 << 16;

/** Returns the imports. The host's own exports do not exist until it has them. */
export function engineImports(hostExports: () => WebAssembly.Exports): WebAssembly.ModuleImports {
  const objects = new Map<number, WebAssembly.Module | Guest>();
  let lastID = 0;
  let problem = "";
  let hostBytes = new Uint8Array();

  // Growing a memory empties the views of it.
  const host = (): Uint8Array =>
    hostBytes.length ? hostBytes : (hostBytes = new Uint8Array((hostExports().mem as WebAssembly.Memory).buffer));
  const guest = (id: number): Guest => objects.get(id) as Guest;
  const bytesOf = (g: Guest): Uint8Array => (g.bytes.length ? g.bytes : (g.bytes = new Uint8Array(g.memory.buffer)));
  const span = (bytes: Uint8Array, at: number, n: number): Uint8Array => bytes.subarray(at >>> 0, (at >>> 0) + (n >>> 0));

  function add(object: WebAssembly.Module | Guest): number {
    objects.set(++lastID, object);
    return lastID;
  }

  const hostStack = (): number => (hostExports().getsp as () => number)();

  function attempt(action: () => number): number {
    try {
      return action();
    } catch (error) {
      problem = String(error);
      return -1;
    }
  }

  function instantiate(module: number, core: WebAssembly.Exports): WebAssembly.Exports {
    const imports = { "telos.v1": { call: hostExports().answer as WebAssembly.ImportValue }, core };
    return new WebAssembly.Instance(objects.get(module) as WebAssembly.Module, imports).exports;
  }

  return {
    compile: (at: number, n: number) => attempt(() => add(new WebAssembly.Module(span(host(), at, n).slice()))),
    instantiate: (module: number) =>
      attempt(() => {
        const core = instantiate(module, {});
        if (!(core.memory instanceof WebAssembly.Memory) || typeof core.enter !== "function") {
          throw new Error("the first module is not a core");
        }
        return add({ core, memory: core.memory, bytes: new Uint8Array() });
      }),
    link: (id: number, module: number) =>
      attempt(() => {
        instantiate(module, guest(id).core);
        return 0;
      }),
    enter(id: number, entry: number, a: bigint, b: bigint): number {
      const before = hostStack();
      const status = attempt(() => (guest(id).core.enter as (entry: number, a: bigint, b: bigint) => number)(entry, a, b));
      // An exception that has passed through Go, as when the stack runs out in the compiler, leaves it unfit to go on.
      if (status < 0 && hostStack() !== before) throw new Error(problem);
      return status;
    },
    pages: (id: number) => bytesOf(guest(id)).length / pageSize,
    grow: (id: number, pages: number) => attempt(() => guest(id).memory.grow(pages >>> 0)),
    read: (id: number, at: number, to: number, n: number) => host().set(span(bytesOf(guest(id)), at, n), to >>> 0),
    write: (id: number, at: number, from: number, n: number) => bytesOf(guest(id)).set(span(host(), from, n), at >>> 0),
    release: (id: number) => void objects.delete(id),
    problem: (to: number, room: number) => new TextEncoder().encodeInto(problem, span(host(), to, room)).written,
  };
}
