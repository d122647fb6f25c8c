// Signs that software wants something that no machine here has. None of them stops it, so each is only
// mentioned.
import { Crtc } from "../../chips/video/crtc.ts";
import { characterWidth } from "../../chips/video/video-ula.ts";
import type { Host } from "../../host/host.ts";

/** The pixels in nine tenths of a scanline. A monitor could follow no shorter one. */
const SHORTEST_LINE = 920;
const LIGHT_PEN_REGISTERS = [16, 17];

/** A chip can be caught in any state while it is being set up, so the same sign must be seen twice. */
export function watchForMissingHardware(host: Host): () => string | undefined {
  const seen = new Map<string, number>();
  return () => {
    const sign = findSign(host);
    if (!sign) return undefined;
    seen.set(sign, (seen.get(sign) ?? 0) + 1);
    return seen.get(sign) === 2
      ? `This program ${sign}, which is not emulated, so it may not work properly.`
      : undefined;
  };
}

function findSign({ address, processor }: Host): string | undefined {
  // The native host has no board until its processor has run.
  if (address === null) return undefined;
  const { state, hasSeenNula } = processor.board.video;
  const { crtc, control } = state.settings;
  if ((crtc[Crtc.horizontalTotal] + 1) * characterWidth(control) < SHORTEST_LINE) return "splits scanlines into pieces";
  if (LIGHT_PEN_REGISTERS.includes(state.selectedRegister)) return "reads the light pen";
  if (hasSeenNula) return "drives a VideoNuLA";
  return processor.board.isEmptyBusInUse ? "writes to an add-on on the 1 MHz bus" : undefined;
}
