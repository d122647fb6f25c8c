// A folder as CP/M's or DOS's drive, with the disc changed directly in place of a running system.
import { chmodSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT } from "../../src/media/disc/tree.ts";
import { FolderDrive } from "../../src/media/folder-drive/folder-drive.ts";
import { withoutPadding } from "../../src/media/folder-drive/text-files.ts";
import { PLAIN_FILE } from "../../src/media/volume.ts";
import { Folder } from "../../src/node/folder.ts";
import { CPM_DRIVE } from "../../src/software/cpm/drive.ts";
import { DOS_DRIVE } from "../../src/software/dos/drive.ts";
import { folderWith, useEmptyHome } from "../support/sandbox.js";

const bytesOf = (text) => Uint8Array.from(Buffer.from(text, "latin1"));
const textOf = (bytes) => Buffer.from(bytes).toString("latin1");
const ignore = () => {};

useEmptyHome();

describe.each([
  ["CP/M", CPM_DRIVE],
  ["DOS", DOS_DRIVE],
])("%s", (_, kind) => {
  function mount(files, wishes = {}, path = folderWith(files)) {
    const notes = [];
    const { drive, report } = FolderDrive.make(kind, new Folder(path, (note) => notes.push(note)), wishes);
    const { format } = kind;
    return {
      ...{ path, drive, report, notes },
      onDisc: () => Object.fromEntries(format.unpack(drive.disc, ignore).items.map(({ name, bytes }) => [name, bytes])),
      put: (name, text) =>
        format.add(
          drive.disc,
          { ...ROOT, items: [{ ...PLAIN_FILE, kind: "file", name, bytes: bytesOf(text) }] },
          ignore,
          ignore,
        ),
      erase: (name) => format.remove(drive.disc, [name]),
      inFolder: () =>
        Object.fromEntries(readdirSync(path).map((name) => [name, readFileSync(join(path, name), "latin1")])),
    };
  }

  test("what is made, changed and deleted reaches the folder, and copies are kept", () => {
    const { drive, put, erase, inFolder, notes } = mount({ "same.bin": "\x01\x02", "old.txt": "old", "gone.txt": "x" });
    put("NEW.TXT", "new\r\n\x1a");
    put("OLD.TXT", "changed\r\n");
    erase("GONE.TXT");
    drive.finish();
    expect(inFolder()).toEqual({ "same.bin": "\x01\x02", "old.txt": "changed\r\n", "NEW.TXT": "new\r\n" });
    expect(notes.map((note) => readFileSync(note.split("kept in ")[1], "latin1"))).toEqual(["old", "x"]);
  });

  test("when there is too little room, a program's passes come before smaller files", () => {
    const large = (text) => text.padEnd(60_000);
    const fillers = Array.from({ length: 30 }, (_, index) => [`f${index}.dat`, "-".repeat(30_000)]);
    const files = { ...Object.fromEntries(fillers), "p0.exe": large("runs SECOND"), "second.com": large("") };
    const { onDisc, report } = mount(files, { code: bytesOf("runs p0.exe") });
    expect(Object.keys(onDisc())).toEqual(expect.arrayContaining(["P0.EXE", "SECOND.COM"]));
    expect(report).toContain(".dat");
  });

  test("in the middle of a run, nothing is emptied or deleted", () => {
    const { drive, put, erase, inFolder } = mount({ "a.txt": "a", "b.txt": "b" });
    put("A.TXT", "");
    put("C.TXT", "c");
    erase("B.TXT");
    drive.save();
    expect(inFolder()).toEqual({ "a.txt": "a", "b.txt": "b", "C.TXT": "c" });
  });

  test("a file that only an editor has changed is left alone", () => {
    const { drive, put, path, inFolder } = mount({ "a.txt": "a" });
    writeFileSync(join(path, "a.txt"), "edited");
    put("B.TXT", "b");
    drive.finish();
    expect(inFolder()).toEqual({ "a.txt": "edited", "B.TXT": "b" });
  });

  test("source gains its carriage returns, and loses them again; data does not", () => {
    const { drive, put, onDisc, inFolder } = mount({ "a.pas": "one\n", "a.dat": "one\n" });
    expect(["A.PAS", "A.DAT"].map((name) => textOf(onDisc()[name]).replaceAll("\x1a", ""))).toEqual([
      "one\r\n",
      "one\n",
    ]);
    put("A.PAS", "one\r\ntwo\r\n");
    drive.finish();
    expect(inFolder()["a.pas"]).toBe("one\ntwo\n");
  });

  test("all that is left out is reported at once, and a file that is named comes first", () => {
    const large = new Uint8Array(0.6 * kind.room.blocks * kind.room.blockSize);
    const files = { "a.dat": large, "b.dat": large, "much too long.txt": "", "two.dots.x": "" };
    const { report, onDisc } = mount(files, { mentions: "b;" });
    expect(Object.keys(onDisc())).toEqual(["B.DAT"]);
    expect(report).toMatch(/do not fit.*: much too long.txt, two.dots.x\. There is no room: a.dat\.$/);
  });

  test("then come the files that the program and its source name", () => {
    const large = new Uint8Array(0.4 * kind.room.blocks * kind.room.blockSize);
    const files = { "a.c": "#include <big.h>", "aaa.doc": large.subarray(9), "big.h": large, "pass2.ovl": large };
    const { onDisc } = mount(files, { mentions: "a.c", code: bytesOf("\0PASS2   OVL") });
    expect(Object.keys(onDisc())).toEqual(["A.C", "BIG.H", "PASS2.OVL"]);
  });

  test("a change that the folder refuses is kept elsewhere, and does not stop the rest", () => {
    const path = folderWith({ "a.txt": "a" });
    chmodSync(join(path, "a.txt"), 0o444);
    const { drive, put, inFolder } = mount({}, {}, path);
    put("A.TXT", "lost?");
    put("B.TXT", "b");
    expect(() => drive.finish()).toThrow(/A.TXT: .* It is kept in /);
    expect(inFolder()).toEqual({ "a.txt": "a", "B.TXT": "b" });
  });
});

test.each([
  ["A.OUT", "text".padEnd(128, "\x1a"), "text"],
  ["A.OUT", "line\r\n\x1a".padEnd(128, "left over"), "line\r\n"],
  ["A.DAT", "AB\x1a".padEnd(128, "\0"), null],
  ["A.TXT", "\x01\x02".padEnd(128, "\x1a"), null],
  ["A.TXT", "early\r\n\x1a".padEnd(256, "x"), null],
])("padding is cut only from text: %s, case %#", (name, text, cut) => {
  expect(textOf(withoutPadding(name, bytesOf(text)))).toBe(cut ?? text);
});
