package manifest

// Sensitivity says what the table `sensitivity` rests on.
type Sensitivity struct {
	// Indices names the indices that the design supports.
	Indices []string `json:"indices"`
	// Rule says how a scenario's points were reduced to one value of each measure.
	Rule string `json:"rule"`
	// Unit is what a failed scenario takes with it: its "block" (sobol), its "trajectory" (morris),
	// or only the "scenario" itself.
	Unit string `json:"unit"`
	// Units is the number of them in the design. Used entered the indices, and Dropped held a failed scenario.
	// The rest, if any, lay beyond the number that rank correlations keep in memory.
	Units   int64 `json:"units"`
	Used    int64 `json:"used"`
	Dropped int64 `json:"dropped"`
	// FailedScenarios counts the scenarios that gave no value.
	FailedScenarios int64 `json:"failed_scenarios"`
	// Confidence is the level of the intervals from `low` to `high`.
	Confidence float64 `json:"confidence"`
	// Withheld says why every index is null, if so.
	Withheld string `json:"withheld,omitempty"`
	// Constant lists the measures that did not vary.
	Constant []string `json:"constant,omitempty"`
}
