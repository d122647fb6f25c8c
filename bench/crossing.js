// What it costs to cross the Tube: loops of OS calls from machine code, and BASIC beside a BBC Micro. Each job is a
// whole process, beside the build of another release that TUBE_RELEASE names.
import { besideRelease } from "./release.js";
import { WORKLOADS } from "./workloads.js";

const CALLS_PER_UNIT = 50_000;

/** A listing that assembles a loop round some instructions, and calls it. H% is a file, and B% a parameter block. */
const callLoop =
  (instructions, before = "REM") =>
  (units) => `10 DIM C% 99,B% 9:!B%=&FFFF3000:H%=OPENOUT "DATA":N%=${units * CALLS_PER_UNIT}
20 ${before}
30 P%=C%:[OPT 2:.again ${instructions}
40 INC &70:BNE again:INC &71:BNE again:INC &72:BNE again:RTS:]
50 !&70=-N%:CALL C%:PRINT PTR#H%:CLOSE#H%
`;
const integer = WORKLOADS.find(({ name }) => name === "integer");

/** `wanted` is how many times as fast as the first release each should be. */
const JOBS = [
  {
    name: "osword",
    description: "A million OSWORD 5 calls from machine code",
    wanted: 4,
    units: 20,
    listing: callLoop("LDA #5:LDX #B% MOD 256:LDY #B% DIV 256:JSR &FFF1"),
  },
  {
    name: "bput",
    description: "A million OSBPUT calls",
    wanted: 3,
    units: 20,
    listing: callLoop("LDA &70:LDY #H%:JSR &FFD4"),
  },
  {
    name: "bget",
    description: "A million OSBGET calls",
    wanted: 3,
    units: 20,
    listing: callLoop("LDY #H%:JSR &FFD7", "PTR#H%=N%:PTR#H%=0"),
  },
  {
    name: "osbyte",
    description: "A million OSBYTE 134 calls",
    wanted: 3,
    units: 20,
    listing: callLoop("LDA #&86:JSR &FFF4"),
  },
  {
    name: "oswrch",
    description: "Five million characters to OSWRCH, in lines of 63",
    wanted: 3,
    units: 100,
    listing: callLoop("LDA &70:AND #63:CMP #13:BEQ P%+4:ORA #32:JSR &FFE3"),
  },
  ...[
    ["master", "master", "Master 128"],
    ["model-b", "b", "Model B"],
  ].flatMap(([name, host, title]) => {
    const job = { wanted: 5, listing: integer.listing, host };
    return [
      {
        ...job,
        name,
        description: `The long \`integer\` job beside a ${title}`,
        units: integer.sizes.full.ours,
        isLong: true,
      },
      { ...job, name: `${name}-medium`, description: "The same, cut to 2,000 million cycles", units: 70 },
    ];
  }),
];

export const CROSSINGS = JOBS.map(besideRelease);
