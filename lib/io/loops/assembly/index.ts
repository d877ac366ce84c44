export { assetRange, rankByAsset, scatterNumbers, scatterWords } from './assets';
export { lookUpPairs, lookUpWords, readHybrid, recode } from './codes';
export { areFinite, countFrom, countSteps, findSpan, splitNanos, widen } from './numbers';
export { joinCells, writeInstants, writeNumbers } from './text';
