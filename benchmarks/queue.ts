export function benchmarkQueue() {}
