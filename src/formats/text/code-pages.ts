/**
 * Guesses the code page of text that is not Unicode. A network's text is a few place names, too little for detectors
 * that count trigrams. So each code page decodes the same words, each character costs roughly minus the logarithm of
 * its chance in that page's languages, and the cheapest reading wins. The guess is always reported.
 */
import iconv from 'iconv-lite';

const MOST_WORDS = 400;
const LONGEST_WORD = 80;
const COST = { smallInitial: 2, ascii: 3, accented: 3, symbol: 4, misplaced: 5, rare: 12, invalid: 40 };
/** What any other page must gain on Windows-1252. */
const HEAD_START = 3;

type CostOf = (character: string, before: string, after: string) => number;

const isAsciiLetter = (character: string): boolean => /[a-z]/i.test(character);
const isLetter = (character: string): boolean => /\p{L}/u.test(character);
const breaksCase = (character: string, before: string): boolean => /\p{Lu}/u.test(character) && /\p{Ll}/u.test(before);

/** Accented letters stand among plain ones, and symbols beside words. */
const latin: CostOf = (character, before, after) => {
  if (/[’‘´–—\u00a0·]/.test(character)) return COST.symbol;
  if (!isLetter(character)) return isLetter(after) || after > '\x7f' ? COST.rare : COST.symbol;
  const isAmongPlain = isAsciiLetter(before) || isAsciiLetter(after) || before + after === '';
  return COST.accented + (isAmongPlain ? 0 : COST.misplaced) + (breaksCase(character, before) ? COST.misplaced : 0);
};

/** `letters` has the commonest first; `finals` only end a word, and `medials` never do. */
function alphabet(letters: string, finals = '', medials = ''): CostOf {
  return (character, before, after) => {
    const rank = letters.indexOf(character.toLowerCase());
    if (rank < 0) return isLetter(character) ? COST.rare : Math.max(COST.symbol, latin(character, before, after));
    const faults = [
      isAsciiLetter(before) || isAsciiLetter(after),
      breaksCase(character, before),
      (isLetter(after) ? finals : medials).includes(character),
    ];
    const startsSmall = before === '' && character !== character.toUpperCase();
    return (
      2.2 +
      (3.2 * rank) / letters.length +
      (startsSmall ? COST.smallInitial : 0) +
      COST.misplaced * faults.filter(Boolean).length
    );
  };
}

/** The two-byte standards keep their everyday characters in one block; `frequent` are those of place names. */
function ideographs(encoding: string, [first, last]: [number, number], leastTrail: number, frequent: RegExp): CostOf {
  return (character, before, after) => {
    const amongPlain = isAsciiLetter(before) || isAsciiLetter(after) ? COST.misplaced : 0;
    if (frequent.test(character)) return 5 + amongPlain;
    const [lead, trail = 0] = iconv.encode(character, encoding);
    return (lead >= first && lead <= last && trail >= leastTrail ? 8 : COST.rare + 2) + amongPlain;
  };
}

const CYRILLIC = alphabet('оаеинсрктвлпмудяыгбзйьчіхжшцюфщэъїєёўґјљњћђџ');
const JAPANESE = /[ぁ-んァ-ヶー東西南北中大小山川田町市区駅港橋通道線前新本丁目]/;
/** Of readings that cost the same, the first is taken. */
const CODE_PAGES: Record<string, CostOf> = {
  'windows-1252': latin,
  'windows-1250': latin,
  'windows-1251': CYRILLIC,
  'windows-1253': alphabet('αοιετνρςκσλμπηυάίόγέδωήύχθφβώξζψϊϋΐ', 'ς', 'σ'),
  'windows-1255': alphabet('יוהלרבתמאשנםדעחקןפכגסצטזךףץ', 'םןךףץ', 'מנכצ'),
  'windows-1256': alphabet('اليمرونبةدعتسهحفقكجشطصأخزىإضغثذئءظآؤپچگک', 'ةى'),
  'windows-874': alphabet('านรอกเงมัยลว่ดท้ีสติะบปคหแพขจุชูใไโถื์็ำศธณษึภผญซฉฟฐฝฮฤฎฏฒฑฆฬ๊๋ๆฯ'),
  'koi8-r': CYRILLIC,
  cp866: CYRILLIC,
  Shift_JIS: ideographs('Shift_JIS', [0x88, 0x98], 0x40, JAPANESE),
  GB18030: ideographs('GB18030', [0xb0, 0xd7], 0xa1, /[路街道站桥港口东西南北中大山市区门城新河海京]/),
  Big5: ideographs('Big5', [0xa4, 0xc6], 0x40, /[路街道站橋港口東西南北中大山市區門城新河海台]/),
  'EUC-KR': ideographs('EUC-KR', [0xb0, 0xc8], 0xa1, /[로길역동서남북대산시구리항교천강주부청원]/),
  'EUC-JP': ideographs('EUC-JP', [0xb0, 0xcf], 0xa1, JAPANESE),
};

function costOfWord(word: string, costOf: CostOf): number {
  let cost = 0;
  for (let at = 0; at < word.length; at++) {
    if (word[at] === '\uFFFD') cost += COST.invalid;
    else cost += word[at] <= '\x7f' ? COST.ascii : costOf(word[at], word[at - 1] ?? '', word[at + 1] ?? '');
  }
  return cost;
}

export function likeliestCodePage(sample: Buffer): string {
  // No byte below "@" is part of a two-byte character.
  const words = [...new Set(sample.toString('latin1').match(/[@-\xff]+/g))]
    .filter((word) => /[\x80-\xff]/.test(word))
    .slice(0, MOST_WORDS)
    .map((word) => Buffer.from(word.slice(0, LONGEST_WORD), 'latin1'));
  const costs = Object.entries(CODE_PAGES).map(([encoding, costOf], position) =>
    words.reduce((sum, word) => sum + costOfWord(iconv.decode(word, encoding), costOf), position > 0 ? HEAD_START : 0),
  );
  return Object.keys(CODE_PAGES)[costs.indexOf(Math.min(...costs))];
}
