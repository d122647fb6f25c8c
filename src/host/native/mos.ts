// The native host's operating system: its parts, wired together, and which of them answers each call.
import { CALLS, Status } from "../../tube/protocol.ts";
import type { Call, CallName } from "../../tube/protocol.ts";
import type { TubeUla } from "../../tube/ula.ts";
import type { ParasiteClock } from "../host.ts";
import { Analogue } from "./input/analogue.ts";
import { Buffers } from "./input/buffers.ts";
import type { CallHandlers } from "./tube/calls.ts";
import { Clock } from "./clock.ts";
import { Dispatcher } from "./dispatch.ts";
import { Escape } from "./input/escape.ts";
import { Events } from "./events.ts";
import { FilingSystem } from "./filing/filing-system.ts";
import { Hardware } from "./hardware.ts";
import { HeldKeys } from "./input/held-keys.ts";
import { placeCommandTail } from "../command-tail.ts";
import { TypedKeys } from "../typing/typed-keys.ts";
import { Keyboard } from "./input/keyboard.ts";
import { Languages } from "./languages.ts";
import { LineInput } from "./input/line-input.ts";
import { Link } from "./tube/link.ts";
import type { Steps } from "./tube/link.ts";
import { HostMemory } from "./memory.ts";
import type { NativeHostOptions } from "./options.ts";
import { Output } from "./output.ts";
import { Circuit } from "./processor/circuit.ts";
import { CONVENTIONS, putRequest, takeReply } from "./processor/conventions.ts";
import { Processor } from "./processor/processor.ts";
import { tubeEntries } from "./processor/tube-interface.ts";
import { Vectors } from "./processor/vectors.ts";
import { Redirection } from "./filing/redirection.ts";
import type { Handler } from "./service.ts";
import { SidewaysRam } from "./sideways-ram.ts";
import { SoftKeys } from "./input/soft-keys.ts";
import { soundBuffers } from "./sound/buffers.ts";
import { Sound } from "./sound/sound.ts";
import { StartUp } from "./tube/start-up.ts";
import { System } from "./system.ts";
import { TextFiles } from "./filing/text-files.ts";
import { Transfers } from "./tube/transfers.ts";
import { Uploads } from "./tube/uploads.ts";
import { Variables } from "./variables.ts";
import { Vdu } from "./vdu/vdu.ts";

export function buildMos(ula: TubeUla, parasite: ParasiteClock, options: NativeHostOptions, onQuit: () => void) {
  const hasTube = options.socket !== "empty";
  const link = new Link(ula, parasite, hasTube);
  const memory = new HostMemory();
  const transfers = new Transfers(link, memory);
  const vectors = new Vectors(memory);
  const dispatcher = new Dispatcher(memory, vectors);

  const variables = new Variables(memory, hasTube);
  const events = new Events(link, vectors);
  const clock = new Clock(link, parasite, events, options.wallClock);
  const escape = new Escape(link, variables, events, memory);
  const vdu = new Vdu(variables, memory);
  const sound = new Sound(clock, variables, escape);
  vdu.frames = () => clock.frames;
  vdu.onBell = () => sound.bell();
  const keys = new TypedKeys(parasite, { ram: memory.state.bytes, column: () => vdu.window.state.column });
  const polls = keys.watch;
  const output = new Output(variables, vectors, vdu, polls);
  const buffers = new Buffers(variables, escape, events);
  const softKeys = new SoftKeys(variables, output, vdu.editor);
  const heldKeys = new HeldKeys(variables, buffers, clock);
  const analogue = new Analogue(variables);
  const keyboard = new Keyboard({ link, clock, events, escape, buffers, softKeys, heldKeys, analogue, keys });
  const lineInput = new LineInput(keyboard, output, vectors);
  const { roms = [] } = options;
  const circuit = new Circuit({ ula, parasite, hasTube, roms, memory, vdu, sound, output, heldKeys, analogue });
  memory.upper = circuit;
  const processor = new Processor({ link, parasite, circuit, memory, vectors, clock, escape, output, vdu });
  const languages = new Languages({ link, transfers, output, variables, memory, circuit }, options);
  const filing = new FilingSystem({ transfers, output, keyboard, dispatcher }, options);
  const redirection = new Redirection(variables, filing.channels, escape);
  keyboard.readExec = () => redirection.read();
  output.spool = (byte) => redirection.write(byte);
  const system = new System(dispatcher, output, variables, vectors, filing, onQuit);
  const { commandTail } = options;
  if (commandTail !== undefined) filing.openFiles.firstTail = () => placeCommandTail(memory, commandTail);
  const startUp = new StartUp(
    { link, output, languages, transfers, processor, dispatcher, filing, keyboard, variables, vectors },
    options.program,
  );
  dispatcher.unknownCommand = (line) => filing.runAsCommand(line);

  // Services are reset in this order.
  const services = {
    memory,
    vectors,
    variables,
    events,
    clock,
    escape,
    vdu,
    sound,
    output,
    hardware: new Hardware(variables, memory),
    buffers,
    softKeys,
    heldKeys,
    analogue,
    keyboard,
    soundBuffers: soundBuffers(sound, { ...buffers.osbytes, ...keyboard.osbytes }),
    lineInput,
    languages,
    filing,
    redirection,
    textFiles: new TextFiles(link, filing.channels, output, lineInput, escape),
    system,
    sidewaysRam: new SidewaysRam({ memory, circuit, transfers, filing, roms }),
    uploads: new Uploads(memory),
    startUp,
    ...(hasTube && { tubeEntries: tubeEntries(memory) }),
    processor,
  };
  const noteCall = (name: CallName) => {
    if (name === "OSBYTE") return;
    if (name === "OSWORD0") keys.noteLineRead();
    if (name !== "OSRDCH") polls.disturb();
    redirection.forgetClosedFiles();
  };
  return { link, transfers, dispatcher, keys, polls, circuit, noteCall, services, ...services };
}

/** The native host's parts, for a service that is added to it. */
export type Mos = ReturnType<typeof buildMos>;

/** What each vector leads to until it is claimed. */
export function callHandlers({
  dispatcher,
  keyboard,
  lineInput,
  startUp,
  filing: { openFiles, wholeFiles },
}: Mos): CallHandlers {
  return {
    OSRDCH(call: Call): Steps {
      if (startUp.state.programIsDue && keyboard.typedAhead === 0) keyboard.type(startUp.commandKeys);
      return keyboard.osrdch(call);
    },
    *OSCLI(call: Call): Steps {
      yield* startUp.state.programIsDue ? startUp.runProgram() : dispatcher.oscli(call.text);
      call.status = Status.done;
    },
    OSBYTE: dispatcher.osbyte,
    OSWORD: (call) => (dispatcher.oswords[call.a] ?? dispatcher.unknownOsword)(call.block),
    OSWORD0: (call) => (startUp.awaitsPrompt ? startUp.answerPrompt(call) : lineInput.read(call)),
    OSARGS: (call) => openFiles.osargs(call),
    OSBGET: (call) => openFiles.osbget(call),
    OSBPUT: (call) => openFiles.osbput(call),
    OSFIND: (call) => openFiles.osfind(call),
    OSFILE: (call) => wholeFiles.osfile(call),
    OSGBPB: (call) => openFiles.osgbpb(call),
  };
}

/** The Tube's calls go by the vectors. One that 6502 code has been given, by its vector or later, waits for that. */
export function throughVectors({ memory, vectors, processor }: Mos, handlers: CallHandlers): CallHandlers {
  const vectored = (name: CallName): Handler<Call> => {
    const [{ vector }, handler] = [CONVENTIONS[name], handlers[name]];
    function* in6502(call: Call): Steps {
      if (!processor.state.calling) processor.call(vectors.target(vector), putRequest(memory, name, call));
      takeReply(memory, name, call, yield* processor.result());
    }
    return (call) => (processor.state.calling || vectors.isClaimed(vector) ? in6502(call) : handler(call));
  };
  return Object.fromEntries(CALLS.map(({ name }) => [name, vectored(name)])) as CallHandlers;
}
