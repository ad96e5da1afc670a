/** What a guess is made from. */
interface Texts {
  payee?: string;
  purpose?: string;
}

interface Example {
  words: Map<string, number>;
  /** Each category that these words were given, with how much speaks for it. */
  votes: Map<string, number>;
}

const PURPOSE_WEIGHT = 0.4;
const SIMILAR_ENOUGH = 0.35;
// Lets one close example outweigh many loose ones.
const SHARPNESS = 12;
// Lets the latest choice win a tie, and a changed habit prevail.
const FADING = 0.8;

// How a payment was made says nothing of what it was for.
const EMPTY_WORDS = new Set(
  "pos ach card debit credit purchase payment visa sepa online the and for ref inc llc ltd gmbh www com kartenzahlung lastschrift überweisung und".split(
    " ",
  ),
);

/** Guesses a category from the most similar texts that it has learned. Nothing leaves the process. */
export class Guesser {
  readonly #examples = new Map<string, Example>();
  readonly #byWord = new Map<string, Example[]>();

  /** Teach in order of date. */
  learn(texts: Texts, category: string): void {
    const { votes } = this.#exampleFor(wordsOf(texts));
    for (const [other, weight] of votes) votes.set(other, weight * FADING);
    votes.set(category, (votes.get(category) ?? 0) + 1);
  }

  /** Undefined when nothing learned is similar enough. */
  guess(texts: Texts): string | undefined {
    const words = wordsOf(texts);
    const length = this.#length(words);
    const scores = new Map<string, number>();
    for (const example of new Set([...words.keys()].flatMap((word) => this.#byWord.get(word) ?? []))) {
      const similarity = this.#product(words, example.words) / (length * this.#length(example.words));
      if (similarity < SIMILAR_ENOUGH) continue;
      const category = winnerOf(example.votes) ?? "";
      scores.set(category, (scores.get(category) ?? 0) + similarity ** SHARPNESS);
    }
    return winnerOf(scores);
  }

  #exampleFor(words: Map<string, number>): Example {
    const key = [...words].sort().join();
    const known = this.#examples.get(key);
    if (known) return known;
    const example: Example = { words, votes: new Map() };
    this.#examples.set(key, example);
    for (const word of words.keys()) {
      if (!this.#byWord.get(word)?.push(example)) this.#byWord.set(word, [example]);
    }
    return example;
  }

  /** Rare words count for more. */
  #product(left: Map<string, number>, right: Map<string, number>): number {
    let sum = 0;
    for (const [word, weight] of left) {
      const rarity = Math.log(1 + this.#examples.size / (this.#byWord.get(word)?.length ?? 1));
      sum += weight * (right.get(word) ?? 0) * rarity ** 2;
    }
    return sum;
  }

  #length(words: Map<string, number>): number {
    return Math.sqrt(this.#product(words, words));
  }
}

function winnerOf(scores: ReadonlyMap<string, number>): string | undefined {
  return [...scores].sort((a, b) => b[1] - a[1])[0]?.[0];
}

function wordsOf({ payee, purpose }: Texts): Map<string, number> {
  const split = (text = ""): string[] =>
    (text.toLowerCase().match(/\p{L}{2,}/gu) ?? []).filter((word) => !EMPTY_WORDS.has(word));
  const named = split(payee);
  return new Map([
    ...split(purpose).map((word) => [word, named.length > 0 ? PURPOSE_WEIGHT : 1] as const),
    // A shop's name comes first, and its branch or town after it.
    ...named.map((word, index) => [word, index === 0 ? 1.5 : 1] as const),
  ]);
}
