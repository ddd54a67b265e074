// Finds a gene's row in an expression matrix from a list of identifiers that
// stays compressed.
import { encodeStringTable, StringTable } from "@numslim/numslim/collections";

const ids = Array.from(
  { length: 60_000 },
  (_, row) => `ENSG${String(5 * row).padStart(11, "0")}`,
);
const bytes = encodeStringTable(ids);
console.log(`${ids.join("").length} characters in ${bytes.length} bytes`);

const genes = new StringTable(bytes);
for (const id of ["ENSG00000141510", "ENSG00000141511"]) {
  const { found, index } = genes.search(id);
  console.log(
    id,
    found ? `is row ${index}` : `would precede ${genes.get(index)}`,
  );
}
