// The relative branches, which the 65816 shares, though it keeps its flags in another form.
import { constant, type Expression } from "../../jit/expression.ts";

type Flags = Readonly<Record<"isZero" | "isNegative" | "isOverflow" | "C", Expression>>;

/** By mnemonic, what `branchIf` makes of each one's condition. */
export function relativeBranches<Behaviour>(
  { isZero, isNegative, isOverflow, C }: Flags,
  branchIf: (condition: Expression) => Behaviour,
): Record<string, Behaviour> {
  return {
    BEQ: branchIf(isZero),
    BNE: branchIf(isZero.equals(0)),
    BMI: branchIf(isNegative),
    BPL: branchIf(isNegative.equals(0)),
    BCS: branchIf(C),
    BCC: branchIf(C.equals(0)),
    BVS: branchIf(isOverflow),
    BVC: branchIf(isOverflow.equals(0)),
    BRA: branchIf(constant(1)),
  };
}
