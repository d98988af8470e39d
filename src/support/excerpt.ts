/** A user's text, made short and printable enough to quote in a message. */
export function excerpt(text: string): string {
  return (text.length > 80 ? `${text.slice(0, 80)}...` : text).replace(/\p{Cc}/gu, " ");
}
