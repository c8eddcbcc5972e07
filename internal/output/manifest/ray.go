package manifest

// Ray is a direction in which an unbounded point's solutions can move for ever, and keep improving.
type Ray struct {
	// Goal names what improves, unless that is what the point optimises first.
	Goal string `json:"goal,omitempty"`
	// Steps has the largest first.
	Steps []Step `json:"steps"`
}

// Step is how far a variable moves along a ray, beside the one that moves most.
type Step struct {
	Variable string  `json:"variable"`
	Size     float64 `json:"size"`
}
