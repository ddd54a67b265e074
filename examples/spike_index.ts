// Indexes when each neuron fired in each trial, and finds the trials in which
// three of them all did.
import {
  intersect,
  PostingIndex,
  PostingIndexBuilder,
} from "@numslim/numslim/collections";

const SPIKES_PER_TRIAL = { "unit-1": 2, "unit-2": 0.3, "unit-3": 0.002 };
const TRIAL_MS = 1000;

const builder = new PostingIndexBuilder();
let spikes = 0;
for (const [unit, rate] of Object.entries(SPIKES_PER_TRIAL)) {
  const wait = () =>
    1 + Math.floor(-Math.log(1 - Math.random()) * TRIAL_MS / rate);
  for (let ms = wait(); ms < 20_000 * TRIAL_MS; ms += wait(), spikes++) {
    builder.add(unit, Math.floor(ms / TRIAL_MS), ms % TRIAL_MS);
  }
}
const bytes = builder.finish();
console.log(`${spikes} spikes in ${bytes.length} bytes`);

const units = [...new PostingIndex(bytes)];
for (const trial of intersect(units)) {
  const times = units.map((unit) => `${unit.term} at ${unit.positions()} ms`);
  console.log(`Trial ${trial}: ${times.join("; ")}`);
}
