// XSLT 1.0 section 12.3: format-number() follows Java's DecimalFormat, written in the symbols of an xsl:decimal-format.
import type { Instruction } from "../instruction.ts";
import { decimalText } from "../xpath/values.ts";

const usualSymbols = {
  "decimal-separator": ".",
  "grouping-separator": ",",
  infinity: "Infinity",
  "minus-sign": "-",
  NaN: "NaN",
  percent: "%",
  "per-mille": "\u2030",
  "zero-digit": "0",
  digit: "#",
  "pattern-separator": ";",
};

type Symbols = (name: keyof typeof usualSymbols) => string;

/** Splits a picture around its digits, which are returned in the usual symbols. */
function readPicture(picture: string, symbol: Symbols): { prefix: string; digits: string; suffix: string } {
  const names = ["zero-digit", "digit", "decimal-separator", "grouping-separator"] as const;
  const parts = { prefix: "", digits: "", suffix: "" };
  let quoted = false;
  for (const [character] of picture.matchAll(/''|./gsu)) {
    const name = quoted || parts.suffix ? undefined : names.find((candidate) => symbol(candidate) === character);
    if (character === "'") quoted = !quoted;
    else if (name) parts.digits += usualSymbols[name];
    else parts[parts.digits ? "suffix" : "prefix"] += character === "''" ? "'" : character;
  }
  return parts;
}

/** Rounds the decimal digits half up, so that 1.005 gives 1.01 although the nearest double is a little less. */
function round(number: number, places: number): [whole: string, fraction: string] {
  const [whole = "", fraction = ""] = decimalText(number).split(".");
  const scaled = (BigInt(whole + fraction.padEnd(places + 1, "0").slice(0, places + 1)) + 5n) / 10n;
  const digits = String(scaled).padStart(places + 1, "0");
  return [digits.slice(0, digits.length - places), digits.slice(digits.length - places)];
}

function formatDigits(number: number, picture: string, symbol: Symbols): string {
  const [wholePicture = "", fractionPicture = ""] = picture.split(".");
  const zeros = (part: string): number => part.split("0").length - 1;
  const [rawWhole, rawFraction] = round(number, fractionPicture.replaceAll(",", "").length);
  const fraction = rawFraction.replace(/0+$/, "").padEnd(zeros(fractionPicture), "0");
  const whole = rawWhole.replace(/^0+/, "").padStart(zeros(wholePicture), "0") || (zeros(fractionPicture) ? "" : "0");
  const groupSize = wholePicture.includes(",") ? wholePicture.length - wholePicture.lastIndexOf(",") - 1 : 0;
  const grouped = groupSize ? whole.replace(new RegExp(`\\B(?=(\\d{${groupSize}})+$)`, "g"), ",") : whole;
  const zero = symbol("zero-digit").codePointAt(0) ?? 48;
  return (fraction || picture.endsWith(".") ? `${grouped}.${fraction}` : grouped).replace(/./g, (character) => {
    if (character === ".") return symbol("decimal-separator");
    return character === "," ? symbol("grouping-separator") : String.fromCodePoint(zero + Number(character));
  });
}

export function formatNumber(number: number, picture: string, declarations: Instruction[] = []): string {
  const symbol: Symbols = (name) =>
    declarations.findLast((format) => format.attribute(name) !== undefined)?.attribute(name) ?? usualSymbols[name];
  if (Number.isNaN(number)) return symbol("NaN");
  const [positivePicture = "", negativePicture] = picture.split(symbol("pattern-separator"));
  const positive = readPicture(positivePicture, symbol);
  let { prefix, suffix } = number < 0 && negativePicture ? readPicture(negativePicture, symbol) : positive;
  if (number < 0 && prefix === positive.prefix && suffix === positive.suffix) prefix = symbol("minus-sign") + prefix;
  const affixes = prefix + suffix;
  const scale = affixes.includes(symbol("percent")) ? 100 : affixes.includes(symbol("per-mille")) ? 1000 : 1;
  const size = Math.abs(number) * scale;
  return prefix + (Number.isFinite(size) ? formatDigits(size, positive.digits, symbol) : symbol("infinity")) + suffix;
}
