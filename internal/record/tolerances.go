package record

const (
	// sameMeasure is the relative difference within which points of one solution agree on a measure.
	// Solutions are matched to about eight digits, and a sum of their values may lose two more.
	sameMeasure = 1e-6
	// sameObjective is the relative difference within which two choices tie for the best.
	// It is that of a tie between a solver's optima; with less, rounding would pick the winner.
	sameObjective = 1e-9
	// leastSize stands in for the size of a smaller value in these comparisons, so that noise around zero ties.
	leastSize = 1e-3
)
