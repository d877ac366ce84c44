// Results as rows of tables. A result is { suite, work, against, target, ours, others, tenfold }: `others` has a
// measurement for `against` and for each rival. A measurement is { seconds, megabytes }, or { missing } with the reason.
// It may also have the seconds of its `first` run, and the best of each of its `rounds`.
import { belongsTo } from './jobs.js';

const figure = (value, digits) =>
  Number(value.toPrecision(digits)).toLocaleString('en-US', { maximumFractionDigits: 6 });
const time = (seconds) => (seconds < 1 ? `${figure(seconds * 1000, 3)} ms` : `${figure(seconds, 3)} s`);
const times = (ratio) => `${figure(ratio, ratio < 1 ? 2 : 3)}×`;
const memory = ({ megabytes }) => (megabytes ? Math.round(megabytes) : '-');
const timeOf = ({ seconds, missing }) => missing ?? time(seconds);
const geometricMean = (values) => Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
const range = (values, show) => `${show(Math.min(...values))} to ${show(Math.max(...values))}`;

/** NaN if a side is missing. */
const ratioTo = ({ ours, others }, name) => others[name]?.seconds / ours.seconds;

/** The ratios of the single rounds show the noise. */
function spreadOf({ ours, others }, name) {
  const ratios = others[name].rounds?.map((seconds, round) => seconds / ours.rounds?.[round]);
  return ratios?.length > 1 && ratios.every(Number.isFinite) ? range(ratios, (ratio) => figure(ratio, 2)) : '';
}

function fastestOf({ others }) {
  const secondsOf = (name) => others[name].seconds ?? Number.MAX_VALUE;
  return Object.keys(others).toSorted((a, b) => secondsOf(a) - secondsOf(b))[0];
}

const verdict = (ratio, target) => (Number.isNaN(ratio) ? 'not measured' : ratio >= target ? 'met' : '**missed**');

/** A target stays with the peer that it was set against, even if another is faster. */
function targetOf(result, shown) {
  const { target, against } = result;
  if (!target) return '';
  const ratio = ratioTo(result, against);
  if (shown === against) return `${target}×: ${verdict(ratio, target)}`;
  return `${target}× ${against}: ${verdict(ratio, target)}${ratio ? ` (${times(ratio)})` : ''}`;
}

function comparison(result, name) {
  const ratio = ratioTo(result, name);
  return {
    against: name,
    tickbook: timeOf(result.ours),
    other: timeOf(result.others[name]),
    ratio: ratio ? times(ratio) : '',
    'by round': spreadOf(result, name),
    target: targetOf(result, name),
    'peak MB': `${memory(result.ours)} / ${memory(result.others[name])}`,
  };
}

function groupTargets({ targets = {} }, results) {
  const means = Object.entries(targets).map(([name, target]) => {
    const mean = geometricMean(results.map((result) => ratioTo(result, name)));
    return `mean ${target}× ${name}: ${verdict(mean, target)}${mean ? ` (${figure(mean, 3)}×)` : ''}`;
  });
  const aimed = results.filter(({ target }) => target);
  if (aimed.length === 0) return means.join('; ');
  const missed = aimed.filter((result) => ratioTo(result, result.against) < result.target).length;
  const goals = [...new Set(aimed.map(({ target }) => `${target}×`))].join(', ');
  const scope = aimed.length < results.length ? ` for ${aimed.length} of them` : '';
  return [...means, `${goals}${scope}: ${missed > 0 ? `**missed** by ${missed}` : 'met'}`].join('; ');
}

/** Each row of a group counts against its own fastest peer. */
function group(job, results) {
  const names = results.map(fastestOf);
  const ratios = results.map((result, i) => ratioTo(result, names[i]));
  const incomplete = ratios.findIndex(Number.isNaN);
  if (incomplete >= 0) return comparison(results[incomplete], names[incomplete]);
  return {
    against: [...new Set(names)].join(', '),
    tickbook: range(
      results.map(({ ours }) => ours.seconds),
      time,
    ),
    other: range(
      results.map(({ others }, i) => others[names[i]].seconds),
      time,
    ),
    ratio: `${range(ratios, times)}, mean ${times(geometricMean(ratios))}`,
    'by round': '',
    target: groupTargets(job, results),
    'peak MB': '',
  };
}

/** A row for each of the jobs that has results. */
export function jobTable(jobs, results) {
  return jobs.flatMap((job) => {
    const own = results.filter((result) => belongsTo(job, result));
    if (own.length === 0) return [];
    if (own.length === 1) return { job: job.name, ...comparison(own[0], fastestOf(own[0])) };
    return { job: `${job.name} (${own.length} rows)`, ...group(job, own) };
  });
}

/** A row for each result and each of its peers. */
export function fullTable(results) {
  const hasTenfold = results.some(({ tenfold }) => tenfold);
  return results.flatMap((result) => {
    const growth = result.tenfold?.seconds / result.ours.seconds;
    return Object.keys(result.others).map((name) => ({
      work: result.work,
      ...comparison(result, name),
      ...(name !== result.against && { target: '' }),
      'first call': result.ours.first ? time(result.ours.first) : '',
      ...(hasTenfold && { 'at 10× size': growth ? times(growth) : '' }),
    }));
  });
}

export const MAX_SHARE_OF_A_STEP = 0.2;

/** Where the time goes, in the results that time their steps. */
export function stepTable(results) {
  return results
    .filter(({ ours }) => ours.steps)
    .map(({ work, ours: { seconds, steps } }) => {
      const shares = Object.entries(steps).map(([step, spent]) => [step, spent / seconds]);
      const isEven = shares.every(([step, share]) => step === 'reading' || share <= MAX_SHARE_OF_A_STEP);
      return {
        work,
        time: time(seconds),
        ...Object.fromEntries(shares.map(([step, share]) => [step, `${Math.round(100 * share)}%`])),
        target: isEven ? 'met' : '**missed**',
      };
    });
}
