// Rows that are given to a fitted model as the ones that follow.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { captureWarnings, datasetPath, EWMA, harModel, readTicks } from 'tickbook';

const path = datasetPath('daily-measures.csv.gz');
const [withMarket, plain] = await Promise.all([readTicks(path, { market: 'NYSE' }), readTicks(path)]);
const returnsOf = (frame, asset = 'LARGE', every = 'day') => frame.series(asset).returns({ every });

/** The codes that were raised, which the result must keep too. */
function codesOf(work) {
  const { value, warnings } = captureWarnings(work);
  assert.equal([...value.warnings], warnings);
  return warnings.map(({ code }) => code);
}

function afterFit(returns, later) {
  const model = new EWMA({ theta: 0.05 });
  captureWarnings(() => model.fit(returns));
  return codesOf(() => model.predict(later));
}

test('with a market, one skipped trading day is noticed, and no holiday is taken for one', () => {
  const y = returnsOf(withMarket);
  for (let split = 300; split < 560; split++) {
    assert.equal(afterFit(y.head(split), y.slice(split, split + 1)), []);
    assert.equal(afterFit(y.head(split), y.slice(split + 1, split + 2)), ['DAYS_SKIPPED']);
  }
});

test('a split within the returns that were given skips nothing', () => {
  const y = returnsOf(withMarket).head(400);
  const lacking = y.filter((d) => d.day !== y.days()[300]);
  assert.equal(
    codesOf(() => new EWMA({ theta: 0.05 }).fitPredict(lacking, { trainSize: 300 })),
    [],
  );
});

test('without one, a break is judged by the steps of the later rows', () => {
  for (const y of [returnsOf(plain), returnsOf(plain, 'LARGE', 'week')]) {
    assert.equal(afterFit(y.head(100), y.slice(100, 110)), []);
    assert.equal(afterFit(y.head(100), y.slice(115, 125)), ['DAYS_SKIPPED']);
  }
});

test("another asset's returns are noticed", () => {
  const other = returnsOf(
    withMarket,
    withMarket.assets.find((asset) => asset !== 'LARGE'),
  );
  const y = returnsOf(withMarket).between(other.days()[0]);
  assert.equal(afterFit(y.head(300), other.between(y.days()[300]).head(5)), ['ASSET_CHANGED']);
});

test('a HAR model notices skipped days too', () => {
  for (const [frame, skipped] of [
    [withMarket, 1],
    [plain, 15],
  ]) {
    const rv = returnsOf(frame).derive({ rv: (d) => d.value ** 2 + 1e-4 });
    const fit = captureWarnings(() => harModel(rv.head(300))).value;
    assert.equal(
      codesOf(() => fit.predict(rv.slice(300, 320))),
      [],
    );
    assert.equal(
      codesOf(() => fit.predict(rv.slice(300 + skipped, 340))),
      ['DAYS_SKIPPED'],
    );
  }
});

test.run();
