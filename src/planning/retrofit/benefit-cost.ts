export interface Appraisal {
  /** Earthquakes a year. */
  yearlyRate: number;
  horizonYears: number;
  discountRate: number;
}

/** What a sum that is saved in each such earthquake is worth today, for each unit of it. Savings count at the year's end. */
export function presentWorth({ yearlyRate, horizonYears, discountRate }: Appraisal): number {
  return yearlyRate * (discountRate > 0 ? (1 - (1 + discountRate) ** -horizonYears) / discountRate : horizonYears);
}
