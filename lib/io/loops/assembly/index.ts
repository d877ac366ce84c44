export { widenRange } from '../../../numeric/dense/assembly/vectors';
export { assetRange, rankByAsset, scatterNumbers, scatterWords } from './assets';
export { lookUpPairs, lookUpWords, readHybrid, recode } from './codes';
export { areFinite, countFrom, countSteps, splitNanos, widen } from './numbers';
export { joinCells, writeInstants, writeNumbers } from './text';
