/**
 * The variable with which glibc 2.35 and later backs large arrays with huge pages, which are far quicker to fill. It
 * counts only at the start of a process, and other systems ignore it. The user's own settings come last, and so win.
 */
export function hugePagesEnv(): { GLIBC_TUNABLES: string } {
  return { GLIBC_TUNABLES: ['glibc.malloc.hugetlb=1', process.env.GLIBC_TUNABLES].filter(Boolean).join(':') };
}
