import { type ByteReader, untilZero } from "../byte-reader.js";
import { type Header, section } from "./header.js";

type Decode = (bytes: Uint8Array) => string;

/** What follows the rows. */
export interface Trailer {
  /** By "variable,row" of the cell that first held each. */
  longTexts: Map<string, string>;
  labelSets: Map<string, Map<number, string>>;
}

function readLabelSet(file: ByteReader, header: Header, decode: Decode, trailer: Trailer): void {
  file.skip(4);
  const name = decode(untilZero(file.take(header.nameSize)));
  file.skip(3);
  const [count, textSize] = [file.int32(), file.int32()];
  const offsets = file.repeat(count, () => file.unsigned(4));
  const codes = file.repeat(count, () => file.int32());
  const text = file.take(textSize);
  const labelAt = (index: number) => decode(untilZero(text.subarray(offsets[index])));
  trailer.labelSets.set(name, new Map(codes.map((code, index) => [code, labelAt(index)])));
}

export function readTrailer(file: ByteReader, header: Header, decode: Decode): Trailer {
  const trailer: Trailer = { longTexts: new Map(), labelSets: new Map() };
  if (header.release < 117) {
    while (file.remaining > 0) readLabelSet(file, header, decode, trailer);
    return trailer;
  }
  file.expect("</data>");
  section(file, "strls", () => {
    while (file.accept("GSO")) {
      const key = `${file.unsigned(4)},${file.unsigned(header.release === 117 ? 4 : 8)}`;
      file.skip(1);
      trailer.longTexts.set(key, decode(untilZero(file.take(file.unsigned(4)))));
    }
  });
  section(file, "value_labels", () => {
    while (file.accept("<lbl>")) {
      readLabelSet(file, header, decode, trailer);
      file.expect("</lbl>");
    }
  });
  return trailer;
}
