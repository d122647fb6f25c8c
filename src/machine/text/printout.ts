// The text that a machine prints, on its way to whoever is gathering, watching or searching it.
import type { TextFinder } from "./text-finder.ts";

const BLOCK_LENGTH = 4096;

export interface Watcher {
  print(character: string): void;
  control(code: number): void;
  /** The last character was not the program's own, but the prompt that came after it. */
  retractPrompt(): void;
}

export class Printout {
  watcher: Watcher | undefined;
  /** Set while the debugger goes again over what has been printed already. */
  muted = false;
  private finders: readonly TextFinder[] = [];
  /** Adding each character to a string would leave a heap object for every one. */
  private readonly block = new Uint16Array(BLOCK_LENGTH);
  private length = 0;
  private earlier = "";

  get isSearched(): boolean {
    return this.finders.length > 0;
  }

  get isFound(): boolean {
    return this.finders.some(({ found }) => found);
  }

  /** Gives a function that removes it. */
  addFinder(finder: TextFinder): () => void {
    this.finders = [...this.finders, finder];
    return () => (this.finders = this.finders.filter((other) => other !== finder));
  }

  /** True if the character completes a finder's text. */
  add(code: number): boolean {
    if (this.muted) return false;
    if (this.length === BLOCK_LENGTH) this.earlier = this.take();
    this.block[this.length++] = code;
    return (this.watcher !== undefined || this.isSearched) && this.passOn(String.fromCharCode(code));
  }

  private passOn(character: string): boolean {
    this.watcher?.print(character);
    let isFound = false;
    for (const finder of this.finders) isFound = finder.take(character) || isFound;
    return isFound;
  }

  /** Has the finders read the screen. True if that is where one first finds its text. */
  look(): boolean {
    return this.finders.filter((finder) => finder.look()).length > 0;
  }

  /** Empties it, and gives what was in it. */
  take(): string {
    const text = this.earlier + String(Reflect.apply(String.fromCharCode, null, this.block.subarray(0, this.length)));
    this.earlier = "";
    this.length = 0;
    return text;
  }

  /** Puts text back when it has just been emptied. */
  putBack(text: string): void {
    this.earlier = text;
  }
}
