// Factors that no formula gives. Each was set on simulated experiments with a known truth (test/truth), so that the
// 95% intervals hold that truth often enough. docs/coverage.md has the result on seeds that none was tuned on.
// After changing one, run `npm run coverage` on fresh seeds. A commit in brackets is the one that set the value.

/**
 * Multiplies the variance of held-out scores, for this many shots in the rarer state. Each shot also helps to fit the
 * models that score the other folds, so the scores vary more than independent ones would. Without the factor, the
 * intervals on the soft error held the truth under 90% of the time for few shots (c60d56a, ddab838).
 */
export function designEffectFor(shots: number): number {
  return 1 + 0.6 * (200 / Math.max(200, shots)) ** 0.25
}

/**
 * The bootstrap takes the folds' LLRs as given, but the saved fit is another one, and with few misread shots its tails
 * differ from theirs. These widen the intervals on ratios of errors, N·ζ and the shots saved (27dc843).
 */
export const REFIT = {
  /** Multiplies the distance from the best value to each end of the interval. */
  inflation: 1.12,
  /** Over 1 + the number of misread shots, this is the relative half-width that is added in quadrature for each qubit. */
  noise: 2,
  /** Multiplies that half-width for the fraction of shots saved. */
  noiseOfSaving: 2,
  /** A further relative half-width, for rounding and for the binning of LLRs. */
  rounding: 0.002
}

/**
 * Without labels, each bootstrap draw is about one of several rival solutions. Only the few draws about the most
 * extreme one can reach its end of an interval (2e4191c, ddab838).
 */
export const RIVAL_BOOTSTRAP = {
  /** The fraction of draws beyond each end of an interval, in place of 2.5%. */
  tail: 0.005,
  /** Multiplies the half shot that stands for a state's unobserved tail. */
  unseenShot: 0.5
}

/** Which solutions an unlabelled fit prefers and allows. All are in deviance, which is −2 ln L (2e4191c). */
export const UNLABELLED = {
  /** The rise at the ends of a 95% interval. It exceeds χ²'s 3.84, since the search along the profile stops short. */
  rise: 4.5,
  /** Is added to that rise for each unit of χ² beyond chance, since the parameters may have absorbed as much misfit as shows. */
  risePerMisfit: 2,
  /** What a further parameter must gain before its variant gives the best values. */
  price: 6,
  /** Is added to that price for each unit of χ² beyond chance. */
  pricePerMisfit: 0.1,
  /** A gain that chance does not give. */
  decisive: 10
}

/** Which rival fits the intervals on a labelled fit's physical figures span (d689da2). */
export const PHYSICAL_RIVALS = {
  /** A fit with a third blob is spanned if its ln L is within this of the best. */
  allowedLoss: 4,
  /** Two physical models fit equally well if their χ² differ by less than this. */
  equalChiSquare: 10,
  /** The ln L that an addition to the decay model must gain. A blob may lie anywhere, so chance gives it more. */
  clearGain: { tails: 4, blob: 10 },
  /** The ln L that the mixture's many parameters gain by chance, on a line and in the IQ plane. */
  mixtureGain: [6, 25],
  /**
   * Beyond either limit, any skew passes for a preparation error: the overlap error of peaks two noise widths apart,
   * and a ratio of the densities that shows no region to belong mainly to one state.
   */
  resolved: { overlap: 0.16, ratio: 0.35 }
}

/** The bands on the predicted error of repeated readouts (c927d6f). */
export const REPEAT_BANDS = {
  /**
   * A rate whose interval reaches zero is drawn as exactly zero where a normal draw, in units of the interval's lower
   * side, falls below this. A third of the draws do.
   */
  zeroBelow: -0.22,
  /** Multiplies the error, as a half-width for the binned outcomes, the recursion's grid and the modelled signal of a flip. */
  discretisation: 0.05
}

/** The interval on the angle of the threshold in the IQ plane (27dc843). */
export const ANGLE_INTERVAL = {
  /** Multiplies the standard error of the axis between two Gaussian peaks, since their centres come from trimmed shots. */
  axisInflation: 1.3,
  /** Multiplies the two standard errors by which a tilted cut may be worse than the best, since its offset is fitted too. */
  allowedLead: 1.15
}
