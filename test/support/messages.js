import { writeMessage } from "../../src/tube/protocol.ts";

/** A message's bytes, in the order that they cross. */
export function encodeMessage(layout, call) {
  const bytes = [];
  writeMessage(layout, call, bytes);
  return bytes;
}
