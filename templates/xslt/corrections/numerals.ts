// XSLT 1.0 section 7.7.1: a format token may be in the digits of any script, or name an alphabet other than Latin.
import type { Engine } from "../engine.ts";

const alphabets = [
  "αβγδεζηθικλμνξοπρστυφχψω",
  "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩ",
  "абвгдежзиклмнопрстуфхцчшщэюя",
  "АБВГДЕЖЗИКЛМНОПРСТУФХЦЧШЩЭЮЯ",
  "אבגדהוזחטיכלמנסעפצקרשת",
  "アイウエオカキクケコサシスセソタチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワヰヱヲン",
  "イロハニホヘトチリヌルヲワカヨタレソツネナラムウヰノオクヤマケフコエテアサキユメミシヱヒモセス",
];

export interface NumeralStyle {
  separator: string | undefined;
  size: string | undefined;
  traditional: boolean;
}

function spell(value: number, alphabet: string): string {
  const before = Math.floor((value - 1) / alphabet.length);
  return (before > 0 ? spell(before, alphabet) : "") + alphabet[(value - 1) % alphabet.length];
}

/** The code point of the zero of a token such as "1", "001" or "٠١". Unicode keeps digits in runs of ten. */
function zeroOf(token: string): number | undefined {
  const codes = Array.from(token, (character) => character.codePointAt(0) as number);
  const zero = (codes.pop() as number) - 1;
  let start = zero + 2;
  while (/\p{Nd}/u.test(String.fromCodePoint(start - 1))) start--;
  return start <= zero && (zero - start) % 10 === 0 && codes.every((code) => code === zero) ? zero : undefined;
}

export function numeral(engine: Engine, value: number, token: string, style: NumeralStyle): string {
  const decimal = (width: number): string =>
    engine.xsltFormatNumber(value, "1".padStart(width, "0"), style.separator, style.size);
  if (/^0*1$/.test(token)) return decimal(token.length);
  if (/^[iI]/.test(token) && value > 3999) return decimal(1);
  // Without the separator, which the library would put between letters too.
  if (/^[aAiI]/.test(token) && value > 0) return engine.xsltFormatNumber(value, token);
  // The section has "1" stand in for a token that starts no sequence.
  if (/^\w+$/.test(token)) return decimal(1);
  const zero = zeroOf(token);
  if (zero !== undefined) {
    return decimal([...token].length).replace(/\d/g, (digit) => String.fromCodePoint(zero + Number(digit)));
  }
  const alphabet = style.traditional ? undefined : alphabets.find((letters) => letters[0] === token);
  if (alphabet) return value > 0 ? spell(value, alphabet) : decimal(1);
  throw new Error(`the ${style.traditional ? "traditional " : ""}numbering "${token}" is not supported.`);
}
