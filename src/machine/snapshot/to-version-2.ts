// From version 1 to version 2. The numbers here are version 2's, whatever later versions make of them.
import type { Tree } from "../../base/state-tree.ts";

const VECTORS = { start: 0x200, count: 27, defaults: 0xfb00 } as const;
const TUBE_ENTRIES = { start: 0x400, bytes: [0x4c, 0x81, 0xfb, 0x4c, 0x84, 0xfb, 0x4c, 0x87, 0xfb] } as const;
const Address = { tubeClaim: 0x14, romSelect: 0xf4, escapeFlag: 0xff, languageSlot: 0x28c } as const;

export function toVersion2(state: Tree, { host }: { readonly host: string }): void {
  const parts = state.host as Record<string, Tree>;
  if (host === "native") {
    addProcessor(parts);
    parts.keyboard.keys = typedKeys(remove(parts.keyboard, "typed"), remove(parts.keyboard, "pressed"));
    parts.keyboard.character = null;
    delete parts.keyboard.polls;
    ((parts.vdu.graphics as Tree).inks as Tree).cornerOrder = new Uint8Array(3);
  } else {
    parts.keys = typedKeys(remove(parts.typist, "typed"), remove(parts.typist, "taken"));
    Object.assign(parts.typist, { borrowed: [], isInkey: false, isAsking: false });
    Object.assign(parts.board.acia as Tree, { latched: 0, data: 0 });
    parts.board.cassette = { control: 0, signal: 0, played: 0, since: 0, carrierHeard: 0 };
  }
  const parasite = state.parasite as Record<string, Tree | undefined>;
  delete parasite.keyPolls;
  if (parasite.dos) {
    Object.assign(parasite.dos, { listenUntil: 0, isPolling: true, rule: waitWatch() });
    delete parasite.dos.loop;
    // The 80186 has one more register.
    for (const holder of [parasite.cpu, parasite.dos.look] as Tree[]) {
      holder.registers = Int32Array.of(...(holder.registers as Int32Array), 0);
    }
    Object.assign(parts.dos.own as Tree, { isAsking: false, nextAsk: 0 });
  }
}

function remove(tree: Tree, name: string): unknown {
  const field = tree[name];
  Reflect.deleteProperty(tree, name);
  return field;
}

/** Whether a program is waiting is found out afresh. */
const waitWatch = (): Tree => ({
  hasWorked: false,
  since: null,
  checksum: null,
  compareAt: 0,
  comparisons: 0,
  isSteady: false,
  isExcused: false,
});

const typedKeys = (typed: unknown, pressed: unknown): Tree => ({
  typed,
  pressed,
  isWanted: false,
  looks: 0,
  hasAsked: true,
  isSystem: false,
  loan: null,
  nextAsk: 0,
  watch: waitWatch(),
});

/** The native host has a 6502, which starts asleep. Only USERV was ever obeyed, so the other vectors get their defaults. */
function addProcessor(host: Record<string, Tree>): void {
  const bytes = host.memory.bytes as Uint8Array;
  for (let vector = 1; vector < VECTORS.count; vector++) {
    const address = VECTORS.defaults + 3 * vector;
    bytes.set([address & 0xff, address >> 8], VECTORS.start + 2 * vector);
  }
  if (TUBE_ENTRIES.bytes.every((_, offset) => bytes[TUBE_ENTRIES.start + offset] === 0)) {
    bytes.set(TUBE_ENTRIES.bytes, TUBE_ENTRIES.start);
  }
  bytes.set([0x80, 0x80], Address.tubeClaim);
  bytes[Address.romSelect] = bytes[Address.languageSlot];
  bytes[Address.escapeFlag] = host.escape.flag ? 0x80 : 0;

  host.processor = {
    phase: "asleep",
    calling: false,
    result: null,
    printed: [],
    printing: false,
    takesInterrupts: false,
    circuit: { parts: null, attended: false },
  };
  Object.assign(host.startUp, { kind: "hard", stage: null });
  Object.assign(host.clock, { beamFrames: null, awaitedFrame: null });
  host.events.forVector = [];
  host.lineInput.isVectored = false;
  host.vdu.isPublished = false;
}
