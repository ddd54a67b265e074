// Chooses the lifts for a block's values, and writes them.
import type { Output } from "../_output.ts";
import { LIFT } from "../_tags.ts";
import { FLOAT, type Values } from "../_types.ts";
import type { Candidate } from "../lift/_candidate.ts";
import { writeFill } from "../lift/fill.ts";
import { liftInteger } from "../lift/integer.ts";
import { writeNarrow } from "../lift/narrow.ts";
import { liftRank } from "../lift/rank.ts";
import { repeatShare, writeRepeat } from "../lift/repeat.ts";
import { liftSplit } from "../lift/split.ts";
import { liftStep } from "../lift/step.ts";
import { findDecimals } from "./decimals.ts";
import { findFill, rankLimit } from "./frequent.ts";
import { Sample } from "./sample.ts";
import { findSteps } from "./steps.ts";

/** The least share of repeats for which the repeat lift is tried. */
const REPEAT_SHARE = 0.3, FAST_REPEAT_SHARE = 0.75;

/** The cheaper candidate, where `other` must win by `margin` bits. */
function cheaper(
  best: Candidate,
  other: Candidate | null,
  margin: number,
): Candidate {
  return other && other.bits + margin < best.bits ? other : best;
}

/** The lift for floats that are decimals or on a step, if they are. */
function liftLattice(
  out: Output,
  values: Values,
  sample: Sample,
): Candidate | null {
  const decimals = findDecimals(sample, values.width);
  if (decimals) {
    return liftStep(out, values, [{
      first: 0,
      end: values.count,
      lattice: decimals.lattice,
    }], decimals.isWide);
  }
  const stretches = out.level === "fast" || values.count < 256
    ? null
    : findSteps(out, values);
  return stretches && liftStep(out, values, stretches, false);
}

/** The best lift that goes by the values' sizes alone. */
function liftNumbers(out: Output, values: Values, sample: Sample): Candidate {
  const { count, width } = values;
  if (values.kind !== FLOAT || width === 2) return liftInteger(out, values);
  const lattice = liftLattice(out, values, sample);
  // Ordered bits could not come near this, so they are not worked out.
  if (lattice && lattice.bits < count * width * 3) return lattice;
  const ordered = liftInteger(out, values);
  // Split floats suit a filter better than estimates show, but decode more slowly.
  const margin = out.level === "fast" ? 1.5 : -0.2;
  return cheaper(
    cheaper(ordered, liftSplit(out, values, sample), margin * count),
    lattice,
    0,
  );
}

function writeSampled(
  out: Output,
  values: Values,
  firstLift: number,
  sample: Sample,
  fillAt: number,
): void {
  if (fillAt && writeFill(out, values, fillAt, writeValues)) return;
  const narrowed = firstLift <= LIFT.narrow ? writeNarrow(out, values) : null;
  if (narrowed) return writeValues(out, narrowed, LIFT.rank);
  const limit = firstLift <= LIFT.rank ? rankLimit(out, values, sample) : 0;
  const numbers = liftNumbers(out, values, sample);
  // Ranks space values unevenly, which costs a filter more than estimates show.
  const margin = 0.02 * numbers.bits + 0.05 * values.count;
  cheaper(
    numbers,
    limit ? liftRank(out, values, limit, writeValues) : null,
    margin,
  ).write();
}

/** Writes values, starting with a lift numbered `firstLift` or higher. */
export function writeValues(
  out: Output,
  values: Values,
  firstLift: number,
): void {
  const sample = new Sample(out, values);
  const fillAt = firstLift <= LIFT.fill ? findFill(out, values, sample) : 0;
  const plain = (to: Output): void =>
    writeSampled(to, values, firstLift, sample, fillAt);
  const isFast = out.level === "fast";
  const mayRepeat = firstLift === LIFT.repeat &&
    repeatShare(out, values, fillAt) >=
      (isFast ? FAST_REPEAT_SHARE : REPEAT_SHARE);
  if (!mayRepeat) return plain(out);
  out.append(
    out.draft(plain),
    out.draft((to) => writeRepeat(to, values, writeValues)),
  );
}
