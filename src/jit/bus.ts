// How generated code calls out to the board.
import type { Expression, Operand } from "./expression.ts";
import { control, NO_ADDRESS } from "./layout.ts";
import type { WasmFunction } from "./wasm-function.ts";

/** What a board puts at its device addresses. WebAssembly calls an arrow function more quickly than a bound one. */
export interface Bus {
  read(address: number): number;
  write(address: number, value: number): void;
  /** For a CPU with a separate space of ports. */
  input?(port: number): number;
  output?(port: number, value: number): void;
}

/** Every module that calls the board imports these first, so they have the same indices in all of them. */
export const BUS_CALLBACKS = {
  busRead: { parameters: 1, results: 1 },
  busWrite: { parameters: 2, results: 0 },
  portRead: { parameters: 1, results: 1 },
  portWrite: { parameters: 2, results: 0 },
} as const;
export const BUS_FUNCTION = { busRead: 0, busWrite: 1, portRead: 2, portWrite: 3 } as const;
export type BusFunction = keyof typeof BUS_FUNCTION;

export function busImports({ read, write, input = read, output = write }: Bus): WebAssembly.ModuleImports {
  return { busRead: read, busWrite: write, portRead: input, portWrite: output };
}

/** Writes a read of a device into `result`, which needs `call` only if the board has not foretold it. */
export function readUnlessForetold(code: WasmFunction, address: Operand, result: Expression, call: () => void): void {
  const takeForetold = () => {
    code.set(control("foretoldAddress"), NO_ADDRESS);
    code.set(result, control("foretoldValue"));
  };
  code.if(control("foretoldAddress").equals(address), takeForetold, call);
}
