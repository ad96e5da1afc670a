/** Works out its answer once for each object. Among hundreds of equal amounts, a row is weighed beside every other. */
export function remembered<Key extends object, Answer>(answerFor: (key: Key) => Answer): (key: Key) => Answer {
  const answers = new WeakMap<Key, Answer>();
  return (key) => {
    const answer = answers.get(key);
    if (answer !== undefined) return answer;
    const fresh = answerFor(key);
    answers.set(key, fresh);
    return fresh;
  };
}
