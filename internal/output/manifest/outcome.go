package manifest

import "cmp"

// Outcome says how a scenario's points come down to one value of the objective and of each measure.
// Readers of an output folder go by it, and by which tables there are, rather than by the kind of analysis.
type Outcome string

const (
	// FirstPoint is the scenario's first row of `results`, which is its optimum.
	FirstPoint Outcome = "first_point"
	// BestPoint is the row with the best objective. The points are choices, and the table `best` holds the winners.
	BestPoint Outcome = "best_point"
	// FrontierEnds are the rows of `frontier` that are best in each of its objectives.
	FrontierEnds Outcome = "frontier_ends"
	// MeanByShare is the mean over `solutions`, weighted by share. The points are draws, so shares have
	// intervals, and the measures are in `solutions` alone.
	MeanByShare Outcome = "mean_by_share"
)

// unrecorded are the outcomes of manifests from before they were recorded.
var unrecorded = map[string]Outcome{"frontier": FrontierEnds, "weights": MeanByShare, "bilevel": BestPoint}

// Outcome is what the outcome of a scenario is.
func (a Analysis) Outcome() Outcome {
	return cmp.Or(a.ScenarioOutcome, unrecorded[a.Kind], FirstPoint)
}
