import { closest, distance } from 'fastest-levenshtein'

export const nearest = (name: string, candidates: string[]): string | undefined =>
  candidates.length ? closest(name, candidates) : undefined

const sortedLetters = (text: string): string => [...text].sort().join('')

/** The candidate that `name` looks like a slip for. Two letters that have changed places count as one slip. */
export function likelyMeant(name: string, candidates: string[]): string | undefined {
  const best = nearest(name, candidates)
  if (!best) return undefined
  const [typed, meant] = [name.toLowerCase(), best.toLowerCase()]
  const slips = distance(typed, meant) - Number(sortedLetters(typed) === sortedLetters(meant))
  return slips <= Math.min(3, Math.ceil(name.length / 3)) ? best : undefined
}
