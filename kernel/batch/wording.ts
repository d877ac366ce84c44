/** "1 file", "2,000 files". */
export function plural(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

/** The name of a column that the batch adds to the job's: "file", or "batchFile" if that is taken. */
export function freeName(name: string, taken: readonly string[]): string {
  return taken.includes(name) ? freeName(`batch${name[0].toUpperCase()}${name.slice(1)}`, taken) : name;
}
