// Signs that software wants something that no machine here has. None of them stops it, so each is only
// mentioned.
import { Crtc } from "../../chips/video/crtc.ts";
import { characterWidth } from "../../chips/video/video-ula.ts";
import type { Host } from "../../host/host.ts";
import type { Runner } from "../runner.ts";

/** The pixels in nine tenths of a scanline. A monitor could follow no shorter one. */
const SHORTEST_LINE = 920;
const LIGHT_PEN_REGISTERS = [16, 17];

/** A chip can be caught in any state while it is being set up, so a sign must be seen in two different seconds. */
export function watchForMissingHardware({ host, parasite }: Runner): () => string | undefined {
  const seen = new Map<string, number>();
  let lastSecond = 0;
  return () => {
    const second = Math.floor(parasite.cycles / parasite.hz);
    const sign = second !== lastSecond && findSign(host);
    lastSecond = second;
    if (!sign) return undefined;
    seen.set(sign, (seen.get(sign) ?? 0) + 1);
    if (seen.get(sign) !== 2) return undefined;
    return `This program ${sign}, which is not emulated, so it may not work properly.`;
  };
}

function findSign({ processor: { boardIfMade: board } }: Host): string | undefined {
  if (!board) return undefined;
  const { state, mistakenFor } = board.video;
  if (mistakenFor.electron) return "drives the ULA of an Acorn Electron";
  const { crtc, control } = state.settings;
  if ((crtc[Crtc.horizontalTotal] + 1) * characterWidth(control) < SHORTEST_LINE) return "splits scanlines into pieces";
  if (LIGHT_PEN_REGISTERS.includes(state.selectedRegister)) return "reads the light pen";
  if (mistakenFor.videoNula) return "drives a VideoNuLA";
  return board.isEmptyBusInUse ? "writes to an add-on on the 1 MHz bus" : undefined;
}
