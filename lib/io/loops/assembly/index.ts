export { assetRange, rankByAsset, scatterNumbers, scatterWords } from './assets';
export { lookUpPairs, lookUpWords, readHybrid, recode } from './codes';
export { areFinite, countFrom, findSpan, splitNanos, widen } from './numbers';
