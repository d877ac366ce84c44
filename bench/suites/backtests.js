import { CAESar, onWarning, rollingForecast, simulateGarch } from 'tickbook';

onWarning(() => {});

const refitYearly = (y) => rollingForecast(new CAESar({ theta: 0.025 }), y, { window: 1500, step: 250 });

export default [
  {
    work: 'Rolling CAESar, 24 fits of 1,500 returns, two cores',
    against: 'one core',
    size: 7500,
    threads: 2,
    target: 1.6,
    prepare: (n) => simulateGarch({ n, nu: 8 }).y,
    run: refitYearly,
    baseline: refitYearly,
  },
];
