/** A 32-bit checksum. Any change within one 4-byte word, or of the seed, changes it. */
export function checksum(bytes: Uint8Array, seed = 0): number {
  let sum = seed ^ bytes.length;
  for (const byte of bytes) sum = Math.imul(sum ^ byte, 0x01000193);
  return sum >>> 0;
}
